package io.smoibridge.tests.promises;

import static io.smoibridge.tests.promises.Steps.assertAllSucceeded;
import static io.smoibridge.tests.promises.Steps.assertEnded;
import static io.smoibridge.tests.promises.Steps.assertPromisesHold;
import static io.smoibridge.tests.promises.Steps.awaitHeldAcks;
import static io.smoibridge.tests.promises.Steps.awaitMetric;
import static io.smoibridge.tests.promises.Steps.postTopUps;
import static io.smoibridge.tests.promises.Steps.useProtocol;
import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.DoubtState;
import io.smoibridge.schemas.Status;
import io.smoibridge.simulator.Simulator;
import io.smoibridge.tests.fixture.LocalBridge;
import io.smoibridge.tests.fixture.Rig;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.RemoveMembersFromConsumerGroupOptions;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RebalanceTest {

    @AutoClose
    private final Rig rig = new Rig().usingEverySlot();

    @ParameterizedTest
    @ValueSource(strings = {"classic", "consumer"})
    void acksThatComeDuringAHandOverAreCommittedByTheOldOwner(String protocol) {
        useProtocol(rig, protocol);
        rig.startBridge();
        rig.smp().faults().holdAcks();
        postTopUps(rig, "pay", 150, 50);
        awaitHeldAcks(rig, 50);

        LocalBridge second = rig.launchBridge("second");
        Waits.until("the second instance to join", () -> members() == 2);
        Waits.until("the hand-over to wait", RebalanceTest::someHandOverWaits);
        rig.smp().faults().releaseAcks();

        Waits.until("a partition to move", () -> second.metrics().sum("smoi_partitions") > 0);
        assertAllSucceeded(rig, 150);
    }

    @ParameterizedTest
    @ValueSource(strings = {"classic", "consumer"})
    void scalingUpUnderSlowAcksAndARollingRestartLeaveNothingUnknown(String protocol) {
        useProtocol(rig, protocol);
        rig.settings().set("topics.partitions", 4);
        LocalBridge first = rig.launchBridge("i0").awaitReady();
        rig.smp().setLatency(Duration.ofSeconds(2), Duration.ZERO);
        postTopUps(rig, "slow", 3_000, 200);

        List<LocalBridge> bridges = new ArrayList<>(List.of(first));
        IntStream.rangeClosed(1, 3).forEach(i -> bridges.add(rig.launchBridge("i" + i)));
        bridges.forEach(bridge -> awaitMetric(bridge, "smoi_partitions", 1));

        rig.smp().setLatency(Duration.ofMillis(30), Duration.ofMillis(20));
        for (int i = 0; i < bridges.size(); i++) {
            postTopUps(rig, "round" + i + "-", 1_000, 200);
            bridges.get(i).close();
            rig.launchBridge("i" + i).awaitReady();
        }

        assertAllSucceeded(rig, 7_000);
        assertThat(rig.smp().stats().overlaps()).isZero();
    }

    @Test
    void anAckFromAnEarlierSpellOfOwnershipSettlesItsDoubtAndNothingElse() {
        rig.settings().set("topics.partitions", 1).set("drain-timeout", "200ms");
        LocalBridge bridge = rig.startBridge();
        rig.smp().faults().holdAcks(command -> "pay5".equals(command.comment()));
        postTopUps(rig, "pay", 51, 51);
        rig.replies().await(50);

        // Thrown out of the group, it loses the partition, rejoins and gets it back.
        Waits.result(
                "the removal",
                rig.admin()
                        .removeMembersFromConsumerGroup(
                                rig.names().group(), new RemoveMembersFromConsumerGroupOptions())
                        .all());
        assertEnded(rig.replies().await(reply -> reply.getRequestId().equals("pay5")), Status.UNKNOWN, "TAKEOVER");
        rig.smp().faults().releaseAcks();

        rig.doubts().await(doubt -> doubt.getState() == DoubtState.APPLIED);
        assertThat(rig.ask(Requests.topUp("pay5", Simulator.msisdn(5), 1)).getStatus())
                .isEqualTo(Status.SUCCEEDED);
        awaitMetric(bridge, "smoi_buffered_records", 0);
        assertPromisesHold(rig);
    }

    @Test
    void aStopThatGivesUpOnItsAcksDoubtsNoWriteThatWasOnlyClaimedAhead() {
        rig.settings()
                .set("drain-timeout", "3s")
                .set("claim-lease", "10s")
                .set("smp.connections", 1)
                .set("smp.sessions-per-connection", 1);
        LocalBridge bridge = rig.startBridge();
        rig.smp()
                .faults()
                .holdAcks(command -> Long.parseLong(command.msisdn()) > Long.parseLong(Simulator.msisdn(500)));
        postTopUps(rig, "pay", 1_000, 1_000);
        awaitHeldAcks(rig, 32);

        bridge.close();
        rig.smp().faults().clear();
        rig.startBridge();

        assertThat(rig.replies().await(1_000))
                .filteredOn(reply -> reply.getStatus() == Status.UNKNOWN)
                .hasSize(32);
        assertPromisesHold(rig);
    }

    private int members() {
        String group = rig.names().group();
        return Waits.result(
                        "the group",
                        rig.admin().describeConsumerGroups(List.of(group)).all())
                .get(group)
                .members()
                .size();
    }

    /** Neither Kafka nor the bridge reports a revocation until it is over. */
    private static boolean someHandOverWaits() {
        return Thread.getAllStackTraces().values().stream()
                .flatMap(Arrays::stream)
                .anyMatch(frame -> frame.getMethodName().equals("onPartitionsRevoked"));
    }
}
