package io.smoibridge.caller;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.PartitionInfo;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/** Reads all partitions of a topic, without a group. One that is added later is read from its beginning. For one thread. */
final class TopicTail implements AutoCloseable {
    private static final Duration POLL = Duration.ofMillis(500);

    private final Consumer<byte[], byte[]> consumer;
    private final String topic;
    private Map<TopicPartition, Long> endsAtRewind = Map.of();

    private TopicTail(Consumer<byte[], byte[]> consumer, String topic) {
        this.consumer = consumer;
        this.topic = topic;
    }

    /** Whatever commits after this returns will be read. It owns the consumer, even if this fails. */
    static TopicTail open(Consumer<byte[], byte[]> consumer, String topic) {
        TopicTail tail = new TopicTail(consumer, topic);
        try {
            List<TopicPartition> partitions = tail.requireTopic(topic);
            consumer.assign(partitions);
            // Not seekToEnd, which looks for the end only at the next poll.
            consumer.endOffsets(partitions).forEach(consumer::seek);
            return tail;
        } catch (RuntimeException e) {
            tail.close();
            throw e;
        }
    }

    /** Unlike a producer's question, this never makes Kafka create the topic. */
    List<TopicPartition> requireTopic(String name) {
        List<TopicPartition> partitions = named(consumer.partitionsFor(name));
        if (partitions.isEmpty()) {
            throw new UnknownTopicOrPartitionException(
                    "The topic " + name + " does not exist. Start the bridge, or create the topic.");
        }
        return partitions;
    }

    ConsumerRecords<byte[], byte[]> poll() {
        assignAddedPartitions();
        return consumer.poll(POLL);
    }

    void rewind() {
        endsAtRewind = consumer.endOffsets(consumer.assignment());
        consumer.seekToBeginning(consumer.assignment());
    }

    /** Whether all has been read that the topic held at the last {@link #rewind}. */
    boolean hasCaughtUp() {
        return endsAtRewind.entrySet().stream().allMatch(end -> consumer.position(end.getKey()) >= end.getValue());
    }

    /** The answer is nearly always in the consumer's own metadata, which polling keeps fresh. */
    private void assignAddedPartitions() {
        try {
            List<PartitionInfo> partitions = consumer.partitionsFor(topic, POLL);
            if (partitions.size() > consumer.assignment().size()) {
                consumer.assign(named(partitions));
            }
        } catch (TimeoutException kafkaIsAway) {
            // The next poll asks again.
        }
    }

    private static List<TopicPartition> named(List<PartitionInfo> partitions) {
        return partitions.stream()
                .map(partition -> new TopicPartition(partition.topic(), partition.partition()))
                .toList();
    }

    @Override
    @SuppressWarnings("deprecation") // Its successor is missing from kafka-clients 3.
    public void close() {
        // An interrupt would make the consumer's own close fail.
        boolean interrupted = Thread.interrupted();
        try {
            consumer.close(Duration.ZERO);
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
