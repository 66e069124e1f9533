package io.smoibridge.service.ledger;

import static java.util.Objects.requireNonNull;

import io.smoibridge.service.kafka.Futures;
import io.smoibridge.service.kafka.KafkaClients;
import java.time.Duration;
import java.util.List;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * A ledger belongs to the group named in the oldest record of its first partition. Kafka puts records in one order,
 * so two groups that mark an empty ledger at the same moment still agree on who won.
 */
public final class LedgerOwner {

    private static final Duration PATIENCE = Duration.ofSeconds(15);

    private LedgerOwner() {}

    /** Returns null for a ledger that is empty. */
    public static @Nullable String read(KafkaClients clients, String ledger) {
        TopicPartition first = new TopicPartition(ledger, 0);
        KafkaConsumer<byte[], byte[]> consumer = clients.peekingConsumer();
        try {
            consumer.assign(List.of(first));
            consumer.seekToBeginning(List.of(first));
            long end =
                    requireNonNull(consumer.endOffsets(List.of(first), PATIENCE).get(first));
            long giveUpAt = System.nanoTime() + PATIENCE.toNanos();
            while (consumer.position(first, PATIENCE) < end) {
                List<ConsumerRecord<byte[], byte[]>> pages =
                        consumer.poll(Duration.ofMillis(100)).records(first);
                if (!pages.isEmpty()) {
                    return PageFormat.read(pages.get(0).value()).group();
                }
                if (System.nanoTime() - giveUpAt > 0) {
                    throw new TimeoutException("No record came from " + first);
                }
            }
            return null;
        } finally {
            consumer.close(CloseOptions.timeout(Duration.ZERO));
        }
    }

    /** Marks the ledger as the group's if it is empty, and returns its owner. */
    public static String claim(KafkaClients clients, String ledger, String group) {
        String owner = read(clients, ledger);
        while (owner == null) {
            mark(clients, ledger, group);
            owner = read(clients, ledger);
        }
        return owner;
    }

    /** Appends a record that only names the group, and returns the time by the clock of the broker that took it. */
    public static long mark(KafkaClients clients, String ledger, String group) {
        return mark(clients, new TopicPartition(ledger, 0), group).timestamp();
    }

    static RecordMetadata mark(KafkaClients clients, TopicPartition ledger, String group) {
        Producer<byte[], byte[]> producer = clients.toolProducer();
        try {
            byte[] mark = PageFormat.write(group, List.of(), null).get(0);
            return Futures.await(producer.send(new ProducerRecord<>(ledger.topic(), ledger.partition(), null, mark)));
        } finally {
            producer.close(Duration.ZERO);
        }
    }
}
