package io.smoibridge.tests.promises;

import static io.smoibridge.tests.promises.Steps.ALICE;
import static io.smoibridge.tests.promises.Steps.assertAllSucceeded;
import static io.smoibridge.tests.promises.Steps.awaitHeldAcks;
import static io.smoibridge.tests.promises.Steps.awaitMetric;
import static io.smoibridge.tests.promises.Steps.executions;
import static io.smoibridge.tests.promises.Steps.postTopUps;
import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.kafka.EmbeddedBroker;
import io.smoibridge.harness.stack.Requests;
import io.smoibridge.simulator.Simulator;
import io.smoibridge.simulator.SimulatorSettings;
import io.smoibridge.tests.fixture.LocalBridge;
import io.smoibridge.tests.fixture.Rig;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** On a broker of its own, which it stops, and which forgets idle producers after a second. */
class KafkaOutageTest {

    private static EmbeddedBroker broker;

    @AutoClose
    private final Rig rig = new Rig(broker, SimulatorSettings.builder().build()).usingEverySlot();

    @BeforeAll
    static void startBroker(@TempDir Path folder) {
        broker = EmbeddedBroker.in(folder)
                .set("transactional.id.expiration.ms", "1000")
                .set("transaction.remove.expired.transaction.cleanup.interval.ms", "200")
                .start();
    }

    @AfterAll
    static void stopBroker() {
        broker.close();
    }

    @Test
    void aCommitOfUnknownFateReleasesNoWriteAndAcksAndNotifiesAreKept() {
        rig.settings().set("limits.notifications", 10).set("kafka.max.block.ms", 500);
        Freezer freezer = new Freezer();
        LocalBridge bridge = freezer.startBridge(rig);
        rig.smp().faults().holdAcks();
        postTopUps(rig, "sent", 20, 20);
        awaitHeldAcks(rig, 20);

        freezer.freezeAt(Freezer.Point.BEFORE_COMMIT);
        rig.caller().send(Requests.topUp("claimed", Simulator.msisdn(99), 5));
        freezer.awaitFrozen();
        broker.stop();
        freezer.thaw();
        rig.smp().faults().releaseAcks();
        IntStream.range(0, 15).forEach(i -> rig.smp().sendNotify("ALARM PPS LOWBAL: LEFT=" + i));

        awaitMetric(bridge, "smoi_notifications_dropped_total", 5);
        Waits.until(
                "the outage to show",
                () -> bridge.bridge().whyNotReady().toString().contains("Committing"));
        Waits.until(
                "the address to be named",
                () -> bridge.bridge().whyNotReady().toString().contains(broker.bootstrapServers()));
        assertThat(bridge.bridge().whyNotLive()).isEmpty();
        assertThat(executions(rig, "claimed")).isZero();

        broker.start();
        assertAllSucceeded(rig, 21);
        assertThat(rig.notifications().await(10)).hasSize(10);
    }

    @Test
    void servesAgainAfterItsTransactionalIdHasExpired() {
        rig.startBridge();
        rig.ask(Requests.topUp("before", ALICE, 5));
        Waits.until("the id to expire", () -> Waits.result(
                        "the producers", rig.admin().listTransactions().all())
                .isEmpty());

        rig.ask(Requests.topUp("after", ALICE, 5));

        assertAllSucceeded(rig, 2);
    }
}
