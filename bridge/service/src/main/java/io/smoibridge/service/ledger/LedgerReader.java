package io.smoibridge.service.ledger;

import io.smoibridge.service.kafka.Futures;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.TimeoutException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads a ledger partition for its new owner. Owned by the restore thread. */
public final class LedgerReader implements AutoCloseable {

    private static final Logger LOG = LoggerFactory.getLogger(LedgerReader.class);
    private static final Duration POLL = Duration.ofMillis(100);
    private static final long REPORT_NANOS = TimeUnit.SECONDS.toNanos(2);
    private static final long STALL_NANOS = TimeUnit.SECONDS.toNanos(10);
    private static final int WORTH_REPORTING = 10_000;

    private final KafkaConsumer<byte[], byte[]> consumer;
    private final Admin admin;
    private final LedgerCache cache;
    private final String group;

    /** @param consumer reads committed records, and carries the bridge's group id without joining the group */
    public LedgerReader(KafkaConsumer<byte[], byte[]> consumer, Admin admin, LedgerCache cache, String group) {
        this.consumer = consumer;
        this.admin = admin;
        this.cache = cache;
        this.group = group;
    }

    /** Reads the ledger to its end, or throws {@link CancellationException} once {@code wanted} turns false. */
    public Restored restore(TopicPartition requests, TopicPartition ledger, Uuid ledgerId, BooleanSupplier wanted) {
        // The order matters. Every transaction of the old owner carries an offset for this partition, and committed()
        // waits until such a transaction has ended. Only then is the ledger's end final: taken earlier, it could miss
        // a claim that a frozen owner flushes and commits on waking.
        OffsetAndMetadata committed = consumer.committed(Set.of(requests)).get(requests);
        long end = highWatermark(ledger);

        Replay replay = new Replay(cache.partition(ledgerId, ledger.partition()), group);
        if (replay.start() > end) {
            throw new LedgerException(
                    ledger + " ends at offset " + end + ", but this instance has read it up to " + replay.start()
                            + ". Kafka has lost ledger records, so writes could run twice. To accept that, delete state-dir.");
        }
        consumer.assign(List.of(ledger));
        try {
            consumer.seek(ledger, replay.start());
            read(ledger, end, replay, wanted);
        } finally {
            consumer.assign(List.of());
        }
        return replay.finish(end, committed == null ? 0 : committed.offset());
    }

    /** The consumer's own idea of the end stops short at any open transaction, with committed pages behind it. */
    private long highWatermark(TopicPartition ledger) {
        return Futures.await(
                        admin.listOffsets(Map.of(ledger, OffsetSpec.latest())).partitionResult(ledger))
                .offset();
    }

    private void read(TopicPartition ledger, long end, Replay replay, BooleanSupplier wanted) {
        long began = System.nanoTime();
        long reported = began;
        long heard = began;
        while (consumer.position(ledger) < end) {
            if (!wanted.getAsBoolean()) {
                throw new CancellationException();
            }
            for (ConsumerRecord<byte[], byte[]> page : consumer.poll(POLL)) {
                replay.apply(page.offset(), PageFormat.read(page.value()));
                heard = System.nanoTime();
            }
            if (System.nanoTime() - heard > STALL_NANOS) {
                // The next try goes on from the cache's checkpoint, once the other partitions have had their turn.
                throw new TimeoutException(ledger + " gives no records past offset " + consumer.position(ledger));
            }
            if (System.nanoTime() - reported > REPORT_NANOS) {
                reported = System.nanoTime();
                LOG.info(
                        "Reading {}: at offset {} of {}, {} entries so far",
                        ledger,
                        consumer.position(ledger),
                        end,
                        replay.entries());
            }
        }
        if (replay.entries() >= WORTH_REPORTING) {
            LOG.info(
                    "Read {} entries of {} in {} ms",
                    replay.entries(),
                    ledger,
                    (System.nanoTime() - began) / 1_000_000);
        }
    }

    /** For any thread: ends a wait for Kafka. */
    public void interrupt() {
        consumer.wakeup();
    }

    @Override
    public void close() {
        consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
}
