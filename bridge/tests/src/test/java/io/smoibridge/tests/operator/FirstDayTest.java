package io.smoibridge.tests.operator;

import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Status;
import io.smoibridge.simulator.Habit;
import io.smoibridge.simulator.Simulator;
import io.smoibridge.tests.fixture.Rig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.yaml.snakeyaml.Yaml;

/**
 * From {@code check --probe} to a served backlog. {@code -Dhabits.mixes=N} tries each habit alone, and then so many random mixes.
 */
class FirstDayTest {
    private static final int TOP_UPS = 2_000;
    private static final Integer MIXES = Integer.getInteger("habits.mixes");

    /** No probe can guess these, so the site's catalogue has them. */
    private static final Map<Habit, String> CATALOGUE = Map.of(
            Habit.OWN_LOGIN, "login: {service: PPC, params: {USER: NAME, PSWD: PWD}}",
            Habit.OWN_SPELLING,
                    "commands: {MODI PPS BALANCE: {sent-as: {name: MOD PPS BAL, params: {INCRMENT: AMOUNT}}}}");

    @AutoClose
    private final Rig rig = new Rig().onDefaultTimes();

    private final Tools tools = Tools.of(rig);

    static Stream<List<Habit>> habits() {
        if (MIXES == null) {
            return Stream.of(List.of(
                    Habit.STANDBY,
                    Habit.VERSION_101,
                    Habit.FOUR_TRANSACTIONS,
                    Habit.THREE_SESSIONS,
                    Habit.BARE_VALUES,
                    Habit.OWN_SPELLING));
        }
        // No setting helps against an SMP that fails writes at random.
        List<Habit> all = Stream.of(Habit.values())
                .filter(habit -> habit != Habit.FAILS_SOME_WRITES)
                .toList();
        Random random = new Random(1);
        return Stream.concat(
                all.stream().map(List::of),
                Stream.generate(() -> all.stream()
                                .filter(habit -> random.nextInt(4) == 0)
                                .toList())
                        .limit(MIXES));
    }

    @ParameterizedTest
    @MethodSource("habits")
    void theSectionThatTheProbePrintsServesABacklogWithNoDoubt(List<Habit> habits, @TempDir Path folder)
            throws IOException {
        rig.smp().faults().adopt(habits.toArray(Habit[]::new));
        rig.settings()
                .set(
                        "smp.endpoints",
                        List.of(
                                "127.0.0.1:" + rig.smp().port(),
                                "127.0.0.1:" + rig.smp().secondPort()));
        String site = habits.stream()
                .filter(CATALOGUE::containsKey)
                .map(CATALOGUE::get)
                .collect(Collectors.joining("\n"));
        if (!site.isEmpty()) {
            rig.settings()
                    .set(
                            "catalogue.files",
                            List.of(Files.writeString(folder.resolve("site.yaml"), site)
                                    .toString()));
        }
        IntStream.range(0, TOP_UPS).forEach(i -> rig.caller().post(Requests.topUp("pay-" + i, Simulator.msisdn(i), 5)));
        rig.caller().send(Requests.query("look", Simulator.msisdn(0)));
        rig.caller().flush();
        Path trace = folder.resolve("trace");

        String out = tools.run("check", "--probe", Simulator.msisdn(7), "--trace", trace.toString())
                .expect(0)
                .out();

        assertThat(rig.smp().journal().changes()).isZero();
        assertThat(out).contains("Writes that wait in " + rig.names().requests() + ": 2,000, the oldest from");
        assertThat(Files.readString(trace)).contains("DISP PPS ACNTINFO").doesNotContain(Simulator.msisdn(7), "D=demo");
        paste(out.substring(out.indexOf("\nsmp:")));
        rig.startBridge();
        assertThat(rig.replies().await(TOP_UPS + 1))
                .extracting(Reply::getStatus)
                .containsOnly(Status.SUCCEEDED);
        assertThat(rig.audit().breaches()).isEmpty();
    }

    @Test
    void checkCanLeaveTheSmpAloneAndWireTraceShowsADirectSend() throws IOException {
        assertThat(tools.run("check", "--no-login").expect(0).out()).containsPattern("skip +SMP");
        assertThat(rig.smp().stats().connectionsAccepted()).isZero();

        rig.settings().set("smp.wire-trace", true);
        assertThat(tools.run("send", "--direct", "DISP PPS ACNTINFO:MSISDN=13900000001")
                        .expect(0)
                        .err())
                .contains("LOGIN:USER=demo,PSWD=***", "ACK:DISP PPS ACNTINFO: RETN=0");
    }

    private void paste(String section) {
        Map<String, Map<String, Object>> file = new Yaml().load(section.replaceAll("version: (\\S+)", "version: '$1'"));
        assertThat(file.get("smp").remove("password")).isEqualTo("${SMOI_PASSWORD}");
        file.get("smp").forEach((key, value) -> rig.settings().set("smp." + key, value));
    }
}
