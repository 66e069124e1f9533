package io.smoibridge.tests.operator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.smoibridge.harness.audit.Findings;
import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.stack.BridgeProcess;
import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.Status;
import io.smoibridge.simulator.Fault;
import io.smoibridge.simulator.Simulator;
import io.smoibridge.tests.fixture.Rig;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** The steps of docs/stop.md, on the packaged program. {@code -Dstop.wrong=100000} makes the campaign large. */
class StopTest {
    private static final int WRONG = Integer.getInteger("stop.wrong", 2_000);
    private static final String ALICE = Simulator.msisdn(1);

    @AutoClose
    private final Rig rig = new Rig();

    private final Tools tools = Tools.of(rig);

    @Test
    void aWrongCampaignIsPausedRefusedAndLookedAtAndOnlyTheGoodRequestsRunThroughACrash() throws IOException {
        rig.settings()
                .set("kafka.session.timeout.ms", 3_000)
                .set("kafka.transaction.timeout.ms", 3_000)
                .set("claim-lease", "1s");
        List<BridgeProcess> bridges = List.of(
                rig.launchProcess("one").awaitReady(), rig.launchProcess("two").awaitReady());
        Request early = Requests.topUp("promo-early", ALICE, 9_000);
        rig.ask(early);
        rig.settings().set("paused", true);
        reconfigure(bridges, "paused");
        for (int i = 0; i < WRONG; i++) {
            rig.caller().post(Requests.topUp("promo-" + i, Simulator.msisdn(i % 5_000), 9_000));
            if (i % 4 == 0) {
                rig.caller().post(Requests.topUp("order-" + i, Simulator.msisdn(i % 7_001), 5));
            }
        }
        rig.caller().flush();
        assertThat(tools.run("waiting", "--id", "promo-*").expect(0).out())
                .contains(String.format(Locale.ROOT, "%,d of %,d waiting requests fit", WRONG, WRONG + WRONG / 4));
        assertThat(tools.run("status").expect(9).out()).contains("has been paused for", "MODI PPS BALANCE 100%");

        rig.settings().route("refuse", List.of(Map.of("id", "promo-*", "reason", "Wrong amount")));
        reconfigure(bridges, ".refuse");
        assertThat(rig.replies()
                        .await(reply -> reply.getStatus() == Status.REJECTED)
                        .getError()
                        .toString())
                .contains("REFUSED", "Wrong amount");
        rig.settings().set("paused", false);
        bridges.forEach(this::reconfigure);
        Waits.until("good requests to run", () -> rig.smp().journal().changes() > WRONG / 40);
        bridges.get(0).kill();

        assertThat(rig.ask(early).getReplayed()).isTrue();
        Findings findings = rig.audit();
        assertThat(findings.breaches()).isEmpty();
        assertThat(findings.count(Status.REJECTED)).isEqualTo(WRONG);
        assertThat(findings.count(Status.SUCCEEDED) + findings.count(Status.UNKNOWN))
                .isEqualTo(WRONG / 4 + 2);
        assertThat(rig.smp().journal().stream().filter(entry -> entry.amount() == 9_000))
                .hasSize(1);
    }

    @Test
    void recordsThatAreDeletedDuringAPauseDoNotRun() {
        rig.settings().set("paused", true);
        BridgeProcess bridge = rig.startProcess();
        IntStream.range(0, 500).forEach(i -> rig.caller().post(Requests.topUp("wrong-" + i, Simulator.msisdn(i), 5)));
        Waits.until("the buffer to fill", () -> bridge.metrics().orElseThrow().sum("smoi_buffered_records") == 500);

        Waits.result(
                "the deletion",
                rig.admin()
                        .deleteRecords(IntStream.range(0, Rig.PARTITIONS)
                                .boxed()
                                .collect(Collectors.toMap(
                                        number -> new TopicPartition(rig.names().requests(), number),
                                        number -> RecordsToDelete.beforeOffset(-1))))
                        .all());
        rig.settings().set("paused", false);
        reconfigure(bridge);

        assertThat(rig.ask(Requests.topUp("right", ALICE, 5)).getStatus()).isEqualTo(Status.SUCCEEDED);
        assertThat(rig.smp().journal().changes()).isOne();
    }

    @Test
    void capsAndDoubtsStopAKeyAndNeitherStatusNorThePageIsGreen() throws IOException {
        rig.settings().route("refuse-keys-in-doubt", true).route("caps", caps(1_000));
        BridgeProcess bridge = rig.startProcess();
        IntStream.range(0, 50).forEach(i -> rig.caller().post(Requests.topUp("runaway-" + i, ALICE, 5)));
        rig.replies().await(50);
        assertThat(rig.smp().journal().changes()).isEqualTo(3);

        String bob = Simulator.msisdn(2);
        rig.smp().faults().next(1, command -> command.isWrite(), Fault.garbleAck());
        rig.caller().post(Requests.topUp("unsure", bob, 5));
        assertThat(rig.ask(Requests.topUp("again", bob, 5)).getError().getCode())
                .isEqualTo("KEY_IN_DOUBT");
        tools.run("doubts", "resolve", "unsure", "applied").expect(0);
        Waits.until(
                "the verdict to be seen",
                () -> rig.ask(Requests.topUp("again", bob, 5)).getStatus() == Status.SUCCEEDED);

        rig.ask(Requests.topUp("large", Simulator.msisdn(3), 1_000));
        Source held = rig.caller().send(Requests.topUp("held", Simulator.msisdn(4), 5));
        Waits.until("the page to tell", () -> bridge.get("/status.json")
                .orElseThrow()
                .body()
                .matches("(?s).*passed a route-sum.*Caps have turned away 47.*Keys: \u20260004 100%.*"));
        assertThat(tools.run("status").expect(9).out())
                .contains("passed a route-sum", "47 CAPPED", Simulator.msisdn(4) + " 100%");
        assertThat(bridge.metrics().orElseThrow().sum("smoi_route_held")).isOne();

        rig.settings().route("caps", caps(2_000));
        reconfigure(bridge);
        assertThat(rig.replyTo(held).getStatus()).isEqualTo(Status.SUCCEEDED);
        assertThat(rig.ask(Requests.topUp("runaway-last", ALICE, 5)).getError().getCode())
                .isEqualTo("CAPPED");

        rig.settings().route("refuse", List.of(Map.of("kye", ALICE)));
        reconfigure(bridge);
        rig.settings().route("refuse", List.of());
        await().atMost(Waits.PATIENCE)
                .until(() -> tools.run("status").out().contains("has refused its changed configuration"));
    }

    private static List<Map<String, Object>> caps(int routeSum) {
        return List.of(Map.of("command", Requests.TOP_UP, "key-writes", 3, "route-sum", routeSum));
    }

    private void reconfigure(List<BridgeProcess> bridges, String setting) {
        bridges.forEach(this::reconfigure);
        bridges.forEach(bridge -> Waits.until(
                setting + " to be taken up",
                () -> bridge.log().lines().anyMatch(line -> line.contains("Taken up") && line.endsWith(setting))));
    }

    private void reconfigure(BridgeProcess bridge) {
        bridge.reconfigure(rig.settings());
    }
}
