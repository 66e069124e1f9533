package io.smoibridge.tests.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.Status;
import io.smoibridge.simulator.Dialect;
import io.smoibridge.simulator.Fault;
import io.smoibridge.simulator.JournalEntry;
import io.smoibridge.simulator.Simulator;
import io.smoibridge.simulator.SimulatorSettings;
import io.smoibridge.simulator.prepaid.Subscriber;
import io.smoibridge.tests.fixture.Rig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A bridge as a site might set it up: its own catalogue file, uncatalogued commands allowed, version 1.01 in GBK. */
class SiteCommandsTest {
    private static final String CATALOGUE = """
            commands:
              MODI PPS ROAMFLAG:
                params:
                  MSISDN: {type: digits, required: true}
                  TYPE: {type: integer, values: [0, 1], required: true}
              MODI PPS BALANCE:
                params:
                  MSISDN: {type: digits, required: true}
                  INCRMENT: {type: integer, min: -1000, max: 1000, required: true}
                  COMMENT: {type: text}
            retn:
              - {code: 27, effect: not-executed}
              - {code: 2040, service: PPS, effect: uncertain}
            """;

    @AutoClose
    private static final Rig RIG =
            new Rig(SimulatorSettings.builder().dialect(Dialect.HUAWEI_101_GBK).build());

    private static int accounts;

    private final int account = accounts++;
    private final String msisdn = Simulator.msisdn(account);
    private final String id = "r" + account;

    @BeforeAll
    static void start() throws IOException {
        Path file = Files.writeString(RIG.workspace().resolve("site.yaml"), CATALOGUE);
        RIG.settings()
                .set("catalogue.files", List.of(file.toString()))
                .set("catalogue.allow-uncatalogued", true)
                .set("smp.version", "1.01")
                .set("smp.language", "Chinese")
                .set("smp.charset", "GBK");
        RIG.startBridge();
    }

    @AfterEach
    void theSmpSawNoBreachOfTheProtocol() {
        assertThat(RIG.smp().stats().lastViolation()).isNull();
    }

    @Test
    void aCommandFromTheSitesFileRunsUnderItsRules() {
        assertRejected(Requests.of(id, "MODI PPS ROAMFLAG", Map.of("MSISDN", msisdn, "TYPE", 7L)), "INVALID", "TYPE");

        RIG.ask(Requests.of(id, "MODI PPS ROAMFLAG", Map.of("MSISDN", msisdn, "TYPE", 1L)));

        assertThat(subscriber().services().roaming()).isTrue();
    }

    @Test
    void theSitesFileOverridesABundledCommand() {
        assertRejected(Requests.topUp(id, msisdn, 1001), "INVALID", "INCRMENT");
    }

    @Test
    void aRetnThatTheSiteMarksUncertainMakesAWriteUnknown() {
        RIG.smp().faults().next(1, Fault.executeAndAnswer(2040));

        Reply reply = RIG.ask(Requests.topUp(id, msisdn, 5));

        assertThat(reply.getStatus()).isEqualTo(Status.UNKNOWN);
        assertThat(reply.getError().getCode()).isEqualTo("SMP_ERROR");
    }

    @Test
    void aWriteIsSentAgainOnlyAfterARetnThatTheSiteMarksNotExecuted() {
        RIG.smp().faults().next(1, Fault.refuse(27));
        assertThat(RIG.ask(Requests.topUp(id, msisdn, 5)).getStatus()).isEqualTo(Status.SUCCEEDED);

        RIG.smp().faults().next(1, Fault.executeAndAnswer(36));
        assertThat(RIG.ask(Requests.topUp(id + "b", msisdn, 70)).getStatus()).isEqualTo(Status.UNKNOWN);

        assertThat(subscriber().balance()).isEqualTo(Simulator.openingBalance(account) + 75);
    }

    @Test
    void anUncataloguedCommandRunsAsAWrite() {
        Request request = Requests.of(id, "MODI PPS TRIGBAL", Map.of("MSISDN", msisdn, "INCRMENT", 5L));

        assertThat(RIG.ask(request).getStatus()).isEqualTo(Status.SUCCEEDED);
        assertThat(RIG.ask(request).getReplayed()).isTrue();

        assertThat(subscriber().balance()).isEqualTo(Simulator.openingBalance(account) + 5);
    }

    @ParameterizedTest
    @ValueSource(strings = {"LOGIN", "LOGOUT", " logout "})
    void loginAndLogoutCanNeverBeRequested(String command) {
        assertRejected(
                Requests.of(id, command, Map.of("USER", "demo")),
                "NOT_ALLOWED",
                command.strip().toUpperCase(Locale.ROOT));
        assertThat(RIG.smp().stats().logouts()).isZero();
    }

    /** In GBK, the second byte of U+4E57 is a backslash. */
    @ParameterizedTest
    @ValueSource(
            strings = {"春节充值", "\u4e57乘", "x\",INCRMENT=999,COMMENT=\"y", "x\";DELETE PPS OVERDUE:MSISDN=1", "1&&9"})
    void textReachesTheSmpAsOneValueAndItsAnswerComesBackInChinese(String comment) {
        Reply reply = RIG.ask(topUp(comment));

        assertThat(reply.getDesc()).isEqualTo("操作成功");
        assertThat(RIG.smp().journal())
                .filteredOn(entry -> msisdn.equals(entry.msisdn()))
                .extracting(JournalEntry::comment, JournalEntry::amount)
                .containsExactly(tuple(comment, 5L));
    }

    @ParameterizedTest
    @ValueSource(strings = {"x\\", "x\\\",INCRMENT=999", "\u4e57", "\u4e57\",INCRMENT=999", "a\r\nb", "\ud83d\ude00"})
    void textThatCouldEndItsValueOrThatGbkLacksIsRefused(String comment) {
        assertRejected(topUp(comment), "INVALID", "COMMENT");
    }

    @Test
    void noNameOrListCanAddAParameterACommandOrASubscriber() {
        String command = "MODI PPS TRIGBAL";
        assertRejected(Requests.of(id, command + ":INCRMENT=9", Map.of("MSISDN", msisdn)), "INVALID", "command");
        assertRejected(
                Requests.of(id, command, Map.of("MSISDN", msisdn, "INCRMENT=9,COMMENT", "x")), "INVALID", "name");
        assertRejected(Requests.topUp(id, msisdn + "&&13900099999", 5), "INVALID", "MSISDN");
        assertRejected(
                Requests.of(id, command, Map.of("MSISDN", List.of(msisdn, "13900099999"), "INCRMENT", 5L)),
                "INVALID",
                "MSISDN");
    }

    @Test
    void theFrameLimitCountsBytesAndWhatIsOverItIsTooLarge() {
        assertRejected(topUp("充".repeat(32_750)), "TOO_LARGE", "frame");

        assertThat(RIG.ask(topUp("充".repeat(32_600))).getStatus()).isEqualTo(Status.SUCCEEDED);
    }

    private Request topUp(String comment) {
        return Requests.of(id, Requests.TOP_UP, Map.of("MSISDN", msisdn, "INCRMENT", 5L, "COMMENT", comment));
    }

    private Subscriber subscriber() {
        return RIG.smp().subscriber(msisdn).orElseThrow();
    }

    private static void assertRejected(Request request, String code, String named) {
        long before = RIG.smp().journal().size();

        Reply reply = RIG.ask(request);

        assertThat(reply.getStatus()).as("%s", reply).isEqualTo(Status.REJECTED);
        assertThat(reply.getError().getCode()).isEqualTo(code);
        assertThat(reply.getError().getMessage()).contains(named);
        assertThat(RIG.smp().journal().size()).isEqualTo(before);
    }
}
