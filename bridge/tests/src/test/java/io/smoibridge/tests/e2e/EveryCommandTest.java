package io.smoibridge.tests.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import io.smoibridge.codec.catalogue.Catalogue;
import io.smoibridge.codec.catalogue.CommandSpec;
import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Range;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Status;
import io.smoibridge.simulator.Simulator;
import io.smoibridge.simulator.prepaid.AccountState;
import io.smoibridge.simulator.prepaid.Services;
import io.smoibridge.simulator.prepaid.Subscriber;
import io.smoibridge.tests.fixture.Rig;
import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Each catalogued command, from Kafka to the simulator and back, on a pair of accounts of its own. */
class EveryCommandTest {
    @AutoClose
    private final Rig rig = new Rig();

    private final Map<String, Runnable> checks = new LinkedHashMap<>();
    private String command;
    private int account;
    private int asked;

    @TestFactory
    Stream<DynamicTest> eachCommandChangesOrShowsTheSmpsState() {
        money();
        services();
        lifeCycle();
        assertThat(checks.keySet())
                .containsExactlyInAnyOrderElementsOf(Catalogue.confirmed().with("unconfirmed").commands().stream()
                        .map(CommandSpec::name)
                        .toList());
        rig.startBridge();
        return checks.keySet().stream()
                .map(name -> dynamicTest(name, () -> {
                    command = name;
                    account += 2;
                    checks.get(name).run();
                    assertThat(rig.smp().stats().lastViolation()).isNull();
                }));
    }

    private void money() {
        checks.put("DISP PPS ACNTINFO", () -> assertThat(
                        run(Map.of("ATTR", List.of("MSISDN", "BALANCE"))).getRows())
                .containsExactly(Map.of("MSISDN", msisdn(), "BALANCE", String.valueOf(opening()))));
        checks.put("MODI PPS BALANCE", () -> {
            assertThat(run(Map.of("INCRMENT", -70L)).getParams())
                    .containsEntry("LASTBALANCE", String.valueOf(opening() - 70));
            assertThat(subscriber().balance()).isEqualTo(opening() - 70);
        });
        checks.put("MODI PPS TRIGBAL", () -> {
            rig.smp().setUp(msisdn(), AccountState.SUSPENDED, 0);
            run(Map.of("INCRMENT", 70L));
            assertThat(subscriber().balance()).isEqualTo(70);
            assertThat(subscriber().state()).isEqualTo(AccountState.ACTIVE);
        });
        checks.put("CHGTRIG CHRG ACNT", () -> {
            run(Map.of("CHRGTYPE", 3L, "CARDPIN", Simulator.voucherPin(0)));
            run(Map.of("CHRGTYPE", 1L, "VALUE", 70L, "BATCHNO", "B1", "SERIALNO", "S1"));
            assertThat(subscriber().balance()).isEqualTo(opening() + Simulator.voucherValue(0) + 70);
        });
        checks.put("QUERY CHRG CARDSTAT", () -> {
            Map<String, ?> card = Map.of("SEQUENCE", Simulator.voucherSequence(1));
            assertThat(succeeded(command, card).getRows().get(0)).containsEntry("CARDSTAT", "0");
            succeeded(
                    "CHGTRIG CHRG ACNT",
                    Map.of("MSISDN", msisdn(), "CHRGTYPE", 3L, "CARDPIN", Simulator.voucherPin(1)));
            assertThat(succeeded(command, card).getRows().get(0)).containsEntry("CARDSTAT", "1");
        });
    }

    private void services() {
        Services basic = Services.BASIC;
        Services family = basic.withFamilyNumbers(Map.of());
        changes("MODI PPS CALLRGT", Map.of("TYPE", 2L), basic, basic.withCallRights(2));
        changes("MODI PPS ROAMFLAG", Map.of("TYPE", 1L), basic, basic.withRoaming(true));
        changes("MODI PPS SUBCOS", Map.of("SUBCOS", 9L), basic, basic.withSubCos(9));
        changes("RELEASE PPS BLACKLST", Map.of(), basic.withBadPins(Services.BAD_PINS_TO_BLACKLIST), basic);
        changes("CREATE GPRS MULTISUB", Map.of(), basic, basic.withGprs(true));
        changes("DELETE GPRS MULTISUB", Map.of(), basic.withGprs(true), basic);
        changes("CREATE PPS FNSUB", Map.of(), basic, family);
        changes("DELETE PPS FNSUB", Map.of(), family, basic);
        changes(
                "SET PPS FNTELNO",
                Map.of("FN1", "0111", "FN9", "999"),
                family,
                basic.withFamilyNumbers(Map.of(1, "0111", 9, "999")));
        checks.put("DISP PPS FNTELNO", () -> {
            rig.smp().setUp(msisdn(), each -> each.withServices(basic.withFamilyNumbers(Map.of(2, "0222"))));
            assertThat(run(Map.of()).getRows().get(0))
                    .containsAllEntriesOf(Map.of("FN1", "", "FN2", "0222", "FN9", ""));
        });
    }

    private void lifeCycle() {
        checks.put("MODI PPS VALIDITY", () -> {
            LocalDate end = subscriber().validity().activeStop();
            run(Map.of("INCRMENT", 10L, "FLAG", 0L));
            assertThat(subscriber().validity().activeStop()).isEqualTo(end.plusDays(10));
        });
        checks.put("CREATE PPS MULTISUB", () -> {
            List<String> numbers = List.of("13700000001", "13700000005");
            succeeded(command, Map.of("MSISDN", numbers, "SUBCOS", 4L, "BALANCE", 70L, "MAXCHR", 900L, "CMFLG", 1L));
            assertThat(numbers)
                    .map(number -> rig.smp().subscriber(number).orElseThrow())
                    .extracting(Subscriber::state, Subscriber::balance, Subscriber::services)
                    .containsOnly(tuple(
                            AccountState.IDLE,
                            70L,
                            Services.BASIC.withSubCos(4).withMaxCharge(900).withRoaming(true)));
        });
        checks.put("LIST PPS OVERDUE", () -> assertThat(
                        succeeded(command, Map.of("MSISDN", overduePair())).getRows())
                .extracting(row -> row.get("MSISDN"))
                .containsExactly(msisdn(), neighbour()));
        checks.put("DELETE PPS OVERDUE", () -> {
            overduePair();
            run(Map.of());
            assertThat(rig.smp().subscriber(msisdn())).isEmpty();
            assertThat(rig.smp().subscriber(neighbour())).isPresent();
        });
        checks.put("DELETE PPS MULTIDUE", () -> {
            succeeded(command, Map.of("MSISDN", overduePair()));
            assertThat(rig.smp().subscriber(msisdn())).isEmpty();
            assertThat(rig.smp().subscriber(neighbour())).isEmpty();
        });
    }

    private void changes(String name, Map<String, ?> params, Services before, Services after) {
        checks.put(name, () -> {
            rig.smp().setUp(msisdn(), each -> each.withServices(before));
            run(params);
            assertThat(subscriber().services()).isEqualTo(after);
        });
    }

    private Range overduePair() {
        rig.smp().setUp(msisdn(), AccountState.POOL, 0);
        rig.smp().setUp(neighbour(), AccountState.POOL, 0);
        return new Range(msisdn(), neighbour());
    }

    /** The command under test, for its account. */
    private Reply run(Map<String, ?> others) {
        Map<String, Object> params = new LinkedHashMap<>(others);
        params.put("MSISDN", msisdn());
        return succeeded(command, params);
    }

    private Reply succeeded(String name, Map<String, ?> params) {
        Reply reply = rig.ask(Requests.of("r" + ++asked, name, params));
        assertThat(reply.getStatus()).as("%s", reply).isEqualTo(Status.SUCCEEDED);
        assertThat(reply.getRaw()).isNull();
        return reply;
    }

    private String msisdn() {
        return Simulator.msisdn(account);
    }

    private String neighbour() {
        return Simulator.msisdn(account + 1);
    }

    private long opening() {
        return Simulator.openingBalance(account);
    }

    private Subscriber subscriber() {
        return rig.smp().subscriber(msisdn()).orElseThrow();
    }
}
