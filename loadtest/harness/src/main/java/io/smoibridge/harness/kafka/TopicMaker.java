package io.smoibridge.harness.kafka;

import io.smoibridge.harness.host.HarnessException;
import io.smoibridge.harness.host.Waits;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TopicExistsException;

public final class TopicMaker {
    private TopicMaker() {}

    /** Creates the topic unless it exists, and waits until each partition has a leader that answers. */
    public static void ensure(Admin admin, String topic, int partitions, Map<String, String> config) {
        ensure(admin, new NewTopic(topic, Optional.of(partitions), Optional.empty()).configs(config));
    }

    static void ensure(Admin admin, NewTopic wanted) {
        String topic = wanted.name();
        try {
            Waits.result(
                    "the topic " + topic, admin.createTopics(List.of(wanted)).all());
        } catch (HarnessException e) {
            if (e.getCause() instanceof TopicExistsException) {
                return;
            }
            throw e;
        }
        Map<TopicPartition, OffsetSpec> ends = IntStream.range(0, wanted.numPartitions())
                .boxed()
                .collect(Collectors.toMap(i -> new TopicPartition(topic, i), i -> OffsetSpec.latest()));
        Waits.until(
                "the leaders of " + topic,
                () -> Calls.succeeds(admin.listOffsets(ends).all()));
    }
}
