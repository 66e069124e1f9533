package io.smoibridge.service.kafka;

import java.util.List;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;

/** Lists a topic's partitions, for a consumer that reads them all. */
public final class Partitions {

    static final class MissingTopicException extends KafkaException {
        MissingTopicException(String topic) {
            super("The topic " + topic + " does not exist. Start the bridge, or create the topic.");
        }
    }

    private Partitions() {}

    /** Throws a {@link KafkaException} if there is no such topic. */
    public static List<TopicPartition> of(Consumer<?, ?> reader, String topic) {
        List<TopicPartition> partitions = reader.partitionsFor(topic).stream()
                .map(partition -> new TopicPartition(topic, partition.partition()))
                .toList();
        if (partitions.isEmpty()) {
            throw new MissingTopicException(topic);
        }
        return partitions;
    }
}
