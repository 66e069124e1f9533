package io.smoibridge.harness.chaos;

import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.kafka.Calls;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.RemoveMembersFromConsumerGroupOptions;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/** What an operator can do to the request topic and the group with Kafka's own tools. */
final class OperatorFaults {
    private static final String TOPIC = Tuning.NAMES.requests();
    private static final String GROUP = Tuning.NAMES.group();

    /** Enough that some keys and retries land in a new partition. */
    private static final int REQUESTS_AFTER_GROWTH = 500;

    private final Testbed testbed;

    OperatorFaults(Testbed testbed) {
        this.testbed = testbed;
    }

    /** Adds one partition, which moves most keys. Returns the new count, once the callers use it. */
    int growTopic() {
        try (Admin admin = testbed.kafka.admin()) {
            int partitions = partitions(admin) + 1;
            Waits.result(
                    "a new partition",
                    admin.createPartitions(Map.of(TOPIC, NewPartitions.increaseTo(partitions)))
                            .all());
            testbed.fleet.await(
                    "the callers to see the new partition", () -> testbed.traffic.partitions() == partitions);
            testbed.awaitSent((long) testbed.traffic.sent() + REQUESTS_AFTER_GROWTH);
            return partitions;
        }
    }

    /**
     * Returns where to, "start" or "end". Kafka resets only an empty group, so all bridges stop first. The load goes on
     * meanwhile, so the end lies past requests that have no reply.
     */
    String resetOffsets(boolean toStart) {
        OffsetSpec target = toStart ? OffsetSpec.earliest() : OffsetSpec.latest();
        testbed.fleet.stopAll();
        try (Admin admin = testbed.kafka.admin()) {
            Map<TopicPartition, OffsetSpec> wanted = new HashMap<>();
            for (int partition = partitions(admin) - 1; partition >= 0; partition--) {
                wanted.put(new TopicPartition(TOPIC, partition), target);
            }
            Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
            Waits.result("the topic's offsets", admin.listOffsets(wanted).all())
                    .forEach((partition, found) -> offsets.put(partition, new OffsetAndMetadata(found.offset())));
            Waits.until("Kafka to reset the group's offsets", () -> reset(admin, offsets));
        }
        testbed.fleet.launchAll();
        return toStart ? "start" : "end";
    }

    private static boolean reset(Admin admin, Map<TopicPartition, OffsetAndMetadata> offsets) {
        if (Calls.succeeds(admin.alterConsumerGroupOffsets(GROUP, offsets).all())) {
            return true;
        }
        // A member that was killed earlier may still be waiting for its session to time out.
        Calls.succeeds(admin.removeMembersFromConsumerGroup(GROUP, new RemoveMembersFromConsumerGroupOptions())
                .all());
        return false;
    }

    private static int partitions(Admin admin) {
        var topic = admin.describeTopics(List.of(TOPIC)).topicNameValues().get(TOPIC);
        return Waits.result(TOPIC, Objects.requireNonNull(topic)).partitions().size();
    }
}
