package io.smoibridge.tests.promises;

import static io.smoibridge.tests.promises.Steps.ALICE;
import static io.smoibridge.tests.promises.Steps.assertEnded;
import static io.smoibridge.tests.promises.Steps.assertPromisesHold;
import static io.smoibridge.tests.promises.Steps.awaitHeldAcks;
import static io.smoibridge.tests.promises.Steps.postTopUps;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.stack.BridgeProcess;
import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.Status;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.simulator.Simulator;
import io.smoibridge.tests.fixture.LocalBridge;
import io.smoibridge.tests.fixture.Rig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** With the packaged program and real signals. */
class CrashTest {

    @AutoClose
    private final Rig rig = new Rig().usingEverySlot();

    @Test
    void aRestartUnderTheSameIdWaitsOutNeitherTheSessionNorTheTransaction() {
        // Far longer than any wait of this test.
        rig.settings()
                .set("kafka.session.timeout.ms", 600_000)
                .set("kafka.transaction.timeout.ms", 600_000)
                .set("kafka.max.poll.interval.ms", 900_000);
        BridgeProcess process = rig.launchProcess("a").awaitReady();
        rig.smp().faults().holdAcks(command -> "held".equals(command.comment()));
        Source held = rig.caller().send(Requests.topUp("held", Simulator.msisdn(9_999), 5));
        awaitHeldAcks(rig, 1);
        postTopUps(rig, "pay", 5_000, 500);
        rig.replies().await(reply -> true);

        process.kill();
        rig.launchProcess("a");

        assertEnded(rig.replyTo(held), Status.UNKNOWN, "TAKEOVER");
        assertThat(rig.replyTo(held).getReplayed()).isFalse();
        rig.replies().await(5_001);
        assertThat(rig.doubts().all()).hasSizeBetween(1, 256);
        assertPromisesHold(rig);
    }

    @Test
    void anInstanceThatWakesPastItsSessionAnswersNothingAgainAndRejoins() {
        rig.settings().set("kafka.session.timeout.ms", 2_000).set("claim-lease", "1s");
        BridgeProcess frozen = rig.startProcess();
        rig.smp().faults().holdAcks();
        postTopUps(rig, "pay", 100, 50);
        awaitHeldAcks(rig, 50);

        frozen.freeze();
        rig.smp().faults().releaseAcks();
        LocalBridge successor = rig.launchBridge("successor");
        assertThat(rig.replies().await(100))
                .filteredOn(reply -> reply.getStatus() == Status.UNKNOWN)
                .hasSize(50);
        frozen.thaw();

        Waits.until(
                "the woken instance to get a partition",
                () -> successor.metrics().sum("smoi_partitions") < Rig.PARTITIONS);
        postTopUps(rig, "pay", 100, 50);
        rig.replies().await(200);
        assertPromisesHold(rig);
        assertThat(frozen.log()).contains("ended SUCCEEDED here");
    }

    @Test
    void aBacklogManyTimesTheHeapStaysInKafkaThroughRebalances() {
        rig.settings().set("limits.buffer-bytes", "16MB").set("kafka.heartbeat.interval.ms", 100);
        // Each request then keeps its place in the buffer, while both instances stay in the group.
        rig.smp().faults().holdAcks();
        byte[] padded = (" ".repeat(250_000) + new String(Wire.REQUEST.json(Requests.query("look", ALICE)), UTF_8))
                .getBytes(UTF_8);
        for (int i = 0; i < 2_000; i++) {
            rig.caller()
                    .post(new ProducerRecord<>(
                            rig.names().requests(), Simulator.msisdn(i).getBytes(UTF_8), padded));
        }
        rig.caller().flush();

        BridgeProcess process = rig.launchProcess("small", BridgeProcess.LIGHT_JVM + " -Xmx64m");
        Waits.until(
                "the buffer to fill",
                () -> process.isAlive()
                        && process.log().contains("Assigned")
                        && metric(process, "smoi_buffered_records") > 0);
        LocalBridge other = rig.launchBridge("other");
        Waits.until("partitions to leave", () -> other.metrics().sum("smoi_buffered_records") > 0);
        other.close();
        Waits.until("them to come back", () -> metric(process, "smoi_lag_records") == 2_000);

        assertThat(metric(process, "smoi_buffered_records")).isBetween(1.0, 60.0);
        rig.smp().faults().releaseAcks();
        assertThat(rig.replies().await(2_000))
                .hasSize(2_000)
                .extracting(Reply::getStatus)
                .containsOnly(Status.SUCCEEDED);
    }

    private static double metric(BridgeProcess process, String name) {
        return process.metrics().map(metrics -> metrics.sum(name)).orElse(-1.0);
    }
}
