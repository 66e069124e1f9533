package io.smoibridge.harness.load;

import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.serde.ReplyDeserializer;
import java.time.Duration;
import java.util.List;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Reads the replies that are committed from now on. For one thread. */
final class Receiver implements AutoCloseable {
    private static final Duration POLL = Duration.ofMillis(50);

    private final Target target;
    private final ReplyDeserializer deserializer = new ReplyDeserializer();
    private final KafkaConsumer<byte[], byte[]> consumer;

    Receiver(Target target) {
        this.target = target;
        deserializer.configure(target.properties(), false);
        consumer = target.consumer();
    }

    /** Checks that both topics exist, and takes its place at the end of the replies. */
    void connect() {
        target.partitions(consumer, target.requests());
        List<TopicPartition> partitions = target.partitions(consumer, target.replies());
        consumer.assign(partitions);
        consumer.endOffsets(partitions).forEach(consumer::seek);
    }

    ConsumerRecords<byte[], byte[]> poll() {
        return consumer.poll(POLL);
    }

    /** Null for what cannot be read. It may be another caller's; if not, its request shows as unanswered. */
    @Nullable
    Reply decode(ConsumerRecord<byte[], byte[]> record) {
        try {
            return deserializer.deserialize(record.topic(), record.headers(), record.value());
        } catch (KafkaException e) {
            return null;
        }
    }

    @Override
    public void close() {
        consumer.close(CloseOptions.timeout(Duration.ZERO));
        deserializer.close();
    }
}
