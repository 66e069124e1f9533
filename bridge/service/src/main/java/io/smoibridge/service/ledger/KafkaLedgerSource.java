package io.smoibridge.service.ledger;

import io.smoibridge.service.kafka.Futures;
import io.smoibridge.service.kafka.KafkaClients;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import reactor.core.publisher.Mono;

/** Reads ledgers from Kafka. Owned by one restore thread. */
public final class KafkaLedgerSource implements LedgerSource, AutoCloseable {

    private static final Duration POLL = Duration.ofMillis(100);

    private static final long STALL_NANOS = TimeUnit.SECONDS.toNanos(10);

    private final Admin admin;
    private final KafkaClients clients;

    // Guarded by this object's lock.
    private KafkaConsumer<byte[], byte[]> current;
    private boolean used;
    private boolean suspect;
    private boolean interrupted;

    public KafkaLedgerSource(KafkaClients clients, Admin admin) {
        this.current = clients.ledgerConsumer();
        this.clients = clients;
        this.admin = admin;
    }

    @Override
    public Mono<OffsetAndMetadata> stableOffset(TopicPartition requests) {
        return Mono.defer(() ->
                        Mono.justOrEmpty(consumer().committed(Set.of(requests)).get(requests)))
                .onErrorMap(
                        TimeoutException.class, late -> new StalledLedgerException(requests + " has no stable offset"));
    }

    @Override
    public Mono<Long> startOffset(TopicPartition partition) {
        return offset(partition, OffsetSpec.earliest());
    }

    /** The consumer's own idea of the end stops short at any open transaction, with committed pages behind it. */
    @Override
    public Mono<Long> endOffset(TopicPartition ledger) {
        return offset(ledger, OffsetSpec.latest());
    }

    @Override
    public Mono<Long> mark(TopicPartition ledger, String group) {
        return Mono.fromSupplier(() -> LedgerOwner.mark(clients, ledger, group).offset());
    }

    private Mono<Long> offset(TopicPartition partition, OffsetSpec which) {
        return Mono.fromSupplier(
                () -> Futures.await(admin.listOffsets(Map.of(partition, which)).partitionResult(partition))
                        .offset());
    }

    @Override
    public Mono<Void> read(
            TopicPartition ledger,
            long from,
            long end,
            BooleanSupplier wanted,
            Consumer<ConsumerRecord<byte[], byte[]>> pages) {
        return Mono.fromRunnable(() -> {
            KafkaConsumer<byte[], byte[]> consumer = consumer();
            try {
                pollUntil(consumer, ledger, from, end, wanted, pages);
            } finally {
                consumer.assign(List.of());
            }
        });
    }

    /** Few takeovers need this, so its consumer is not kept. */
    @Override
    public Mono<List<ConsumerRecord<byte[], byte[]>>> readUncommitted(TopicPartition ledger, long from, long end) {
        return Mono.fromSupplier(() -> {
            List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
            KafkaConsumer<byte[], byte[]> peeking = clients.peekingConsumer();
            try {
                pollUntil(peeking, ledger, from, end, () -> true, records::add);
            } finally {
                peeking.close(CloseOptions.timeout(Duration.ZERO));
            }
            records.removeIf(record -> record.offset() >= end);
            return records;
        });
    }

    private static void pollUntil(
            KafkaConsumer<byte[], byte[]> consumer,
            TopicPartition ledger,
            long from,
            long end,
            BooleanSupplier wanted,
            Consumer<ConsumerRecord<byte[], byte[]>> pages) {
        consumer.assign(List.of(ledger));
        consumer.seek(ledger, from);
        long heard = System.nanoTime();
        while (consumer.position(ledger) < end) {
            if (!wanted.getAsBoolean()) {
                throw new CancellationException();
            }
            for (ConsumerRecord<byte[], byte[]> page : consumer.poll(POLL)) {
                pages.accept(page);
                heard = System.nanoTime();
            }
            if (System.nanoTime() - heard > STALL_NANOS) {
                // The next try goes on from here, once the other partitions have had their turn.
                throw new StalledLedgerException(ledger + " gives no records past offset " + consumer.position(ledger));
            }
        }
    }

    /** For any thread: has the next use connect anew. An idle consumer would find its dead connections one time-out at a time. */
    public synchronized void reconnect() {
        suspect = used;
    }

    private synchronized KafkaConsumer<byte[], byte[]> consumer() {
        if (suspect && !interrupted) {
            KafkaConsumer<byte[], byte[]> fresh = clients.ledgerConsumer();
            close();
            current = fresh;
            suspect = false;
        }
        used = true;
        return current;
    }

    /** For any thread: ends a wait for Kafka. */
    public synchronized void interrupt() {
        interrupted = true;
        current.wakeup();
    }

    @Override
    public synchronized void close() {
        current.close(CloseOptions.timeout(Duration.ZERO));
    }
}
