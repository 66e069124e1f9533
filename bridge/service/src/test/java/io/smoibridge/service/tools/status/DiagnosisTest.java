package io.smoibridge.service.tools.status;

import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.service.ledger.CommitMetadata;
import io.smoibridge.service.ledger.Homes;
import io.smoibridge.service.ledger.InstanceState;
import io.smoibridge.service.tools.scan.RequestLog;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.TopicPartitionInfo;
import org.junit.jupiter.api.Test;

class DiagnosisTest {
    private static final Instant NOW = Instant.parse("2030-01-31T12:00:00Z");
    private static final TopicPartition ID = new TopicPartition("r", 0);
    private static final CommitMetadata FORWARDING =
            new CommitMetadata("ledger", 1, 0, Homes.startingAt(1, 1, 0), 0, 0);

    private boolean rebalancing;
    private Set<TopicPartition> served = Set.of(ID);
    private RequestLog.Partition log = new RequestLog.Partition(ID, 0, 5, 9, 9, FORWARDING, InstanceState.CALM);
    private Instant oldest = NOW.minusSeconds(60);

    @Test
    void aBacklogIsAProblemOnlyOnceItIsOld() {
        assertThat(problems()).isEmpty();

        oldest = NOW.minusSeconds(180);
        assertThat(problems()).singleElement().asString().startsWith("WARN r: the oldest request has waited 3 min");
    }

    @Test
    void aPartitionWithoutAnOwnerFailsUnlessItIsMoving() {
        served = Set.of();
        assertThat(problems()).singleElement().asString().startsWith("FAIL r/0: served by no instance");

        rebalancing = true;
        assertThat(problems()).singleElement().asString().startsWith("WARN Partitions are moving");
    }

    @Test
    void deletedRequestsAndALackOfForwardingAreNamed() {
        log = new RequestLog.Partition(
                ID, 7, 5, 9, 9, new CommitMetadata("ledger", 0, 0, null, 0, 0), InstanceState.CALM);

        assertThat(problems()).hasSize(2).asString().contains("r/0: Kafka has deleted", "r/0: not forwarding");
    }

    @Test
    void aReplicaOutOfSyncWarnsAndAMissingLeaderFails() {
        Node one = new Node(1, "127.0.0.1", 1);
        List<Node> replicas = List.of(one, new Node(2, "127.0.0.1", 2));

        assertThat(levelOf(new TopicPartitionInfo(0, one, replicas, replicas))).isEqualTo(Problem.Level.OK);
        assertThat(levelOf(new TopicPartitionInfo(0, one, replicas, List.of(one))))
                .isEqualTo(Problem.Level.WARN);
        assertThat(levelOf(new TopicPartitionInfo(0, null, replicas, List.of())))
                .isEqualTo(Problem.Level.FAIL);
    }

    private static Problem.Level levelOf(TopicPartitionInfo partition) {
        return Problem.worst(TopicHealth.ofReplicas(new TopicDescription("r", false, List.of(partition))));
    }

    private List<String> problems() {
        Fleet fleet = new Fleet(
                NOW,
                "group",
                rebalancing,
                List.of(new Fleet.Instance("one", "127.0.0.1", served)),
                List.of(new Fleet.Partition(log, 4, oldest, null)),
                Map.of(),
                new Fleet.Doubts(0, null),
                List.of());
        return Diagnosis.of(fleet, Duration.ofMinutes(1)).stream()
                .map(problem -> problem.level() + " " + problem.text())
                .toList();
    }
}
