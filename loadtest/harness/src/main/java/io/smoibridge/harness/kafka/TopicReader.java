package io.smoibridge.harness.kafka;

import io.smoibridge.harness.host.HarnessException;
import io.smoibridge.harness.host.Waits;
import java.time.Duration;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** Reads every partition of a topic from its beginning, as {@code read_committed}. For one thread at a time. */
public final class TopicReader implements AutoCloseable {
    private static final Duration POLL = Duration.ofMillis(50);

    private final KafkaConsumer<byte[], byte[]> consumer;
    private final String topic;

    public TopicReader(String bootstrapServers, String topic) {
        this.topic = topic;
        Map<String, Object> properties = Map.of(
                "bootstrap.servers",
                bootstrapServers,
                "isolation.level",
                "read_committed",
                "auto.offset.reset",
                "earliest",
                "allow.auto.create.topics",
                false,
                "enable.metrics.push",
                false,
                "max.poll.records",
                5_000,
                "fetch.max.wait.ms",
                50,
                "retry.backoff.ms",
                20);
        consumer = new KafkaConsumer<>(properties, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    }

    /** Hands over what has come, after a short wait if nothing has. A topic that does not exist yet is empty. */
    public void poll(Consumer<ConsumerRecord<byte[], byte[]>> each) {
        if (consumer.assignment().isEmpty()) {
            findPartitions();
        }
        if (consumer.assignment().isEmpty()) {
            Waits.pause(POLL);
        } else {
            consumer.poll(POLL).forEach(each);
        }
    }

    /** Hands over all that has been committed by now, as far as no open transaction stands before it. */
    public void readToEnd(Consumer<ConsumerRecord<byte[], byte[]>> each) {
        findPartitions();
        consumer.endOffsets(consumer.assignment()).forEach((partition, end) -> {
            long progressAt = System.nanoTime();
            for (long position = consumer.position(partition); position < end; ) {
                ConsumerRecords<byte[], byte[]> records = consumer.poll(POLL);
                records.forEach(each);
                if (!records.isEmpty()) {
                    progressAt = System.nanoTime();
                } else if (System.nanoTime() - progressAt > Waits.PATIENCE.toNanos()) {
                    throw new HarnessException("Cannot read " + partition + " past offset " + position + ".");
                }
                position = consumer.position(partition);
            }
        });
    }

    /** Takes in partitions that were added since the first read. */
    public void findPartitions() {
        consumer.assign(consumer.partitionsFor(topic).stream()
                .map(partition -> new TopicPartition(topic, partition.partition()))
                .toList());
    }

    @Override
    public void close() {
        consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
}
