package io.smoibridge.service.recovery;

import io.smoibridge.service.topics.TopicFacts;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;

/** Kafka as a recovery uses it. Every call blocks. */
public interface Cluster {

    /** Those of the bridge's topics that exist. */
    Map<String, TopicFacts> topics();

    Map<TopicPartition, OffsetAndMetadata> commits();

    long start(TopicPartition partition);

    /** With {@code READ_COMMITTED}, it stops short at any open transaction. */
    long end(TopicPartition partition, IsolationLevel isolation);

    /** Of the first record that is dated then or later, or else the end. */
    long offsetAt(TopicPartition partition, long millis);

    /** The committed records in that range. */
    void read(TopicPartition partition, long from, long end, Consumer<ConsumerRecord<byte[], byte[]>> records);

    /** The same with aborted records too, for a short range. */
    List<ConsumerRecord<byte[], byte[]>> readUncommitted(TopicPartition partition, long from, long end);

    /** Returns once Kafka has them all. */
    void write(List<ProducerRecord<byte[], byte[]>> records);

    void commit(Map<TopicPartition, OffsetAndMetadata> offsets);

    /** None if there is no such topic. */
    default List<TopicPartition> partitions(String topic) {
        TopicFacts facts = topics().get(topic);
        return IntStream.range(0, facts == null ? 0 : facts.partitions())
                .mapToObj(number -> new TopicPartition(topic, number))
                .toList();
    }

    /** The date of the partition's first record, if it has one. */
    default OptionalLong oldest(TopicPartition partition) {
        long first = offsetAt(partition, 0);
        return readUncommitted(partition, first, Math.min(first + 1, end(partition, IsolationLevel.READ_UNCOMMITTED)))
                .stream()
                .mapToLong(ConsumerRecord::timestamp)
                .findFirst();
    }
}
