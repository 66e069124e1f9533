package io.smoibridge.service.commit;

import io.smoibridge.service.kafka.Futures;
import io.smoibridge.service.kafka.Pulse;
import io.smoibridge.service.kafka.Trouble;
import io.smoibridge.service.metrics.BridgeMetrics;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.CommitFailedException;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs transactions. The commit thread owns the producer; the public methods are for other threads.
 *
 * <p>A transaction that the group refuses during a rebalance is aborted and tried again, without the partitions that
 * have gone since. Any other failure costs the producer its life: its successor's first act settles whatever it left
 * open, and the ledger then tells what happened.
 */
public final class Committer implements AutoCloseable {

    private static final Logger LOG = LoggerFactory.getLogger(Committer.class);
    private static final Duration REBALANCE_PAUSE = Duration.ofMillis(20);
    private static final Duration FAILURE_PAUSE = Duration.ofMillis(250);

    private final ExecutorService thread = Executors.newSingleThreadExecutor(task -> new Thread(task, "smoi-commit"));
    private final Trouble trouble = new Trouble(LOG, "Committing to Kafka");
    private final Pulse pulse = new Pulse("commit");
    private final Supplier<Producer<byte[], byte[]>> producers;
    private final Supplier<@Nullable ConsumerGroupMetadata> group;
    private final BridgeMetrics metrics;
    private volatile @Nullable Producer<byte[], byte[]> producer;
    private volatile boolean closing;

    public Committer(
            Supplier<Producer<byte[], byte[]>> producers,
            Supplier<@Nullable ConsumerGroupMetadata> group,
            BridgeMetrics metrics) {
        this.producers = producers;
        this.group = group;
        this.metrics = metrics;
        pulse.rest();
    }

    /** Completes once no transaction of this instance is open, a crashed predecessor's included, and the cache is written. */
    public CompletableFuture<Void> settled() {
        return submit(this::producer);
    }

    /** Both callbacks run on the commit thread: the first at once, the second when the cache holds the entries. */
    CompletableFuture<Void> commit(List<Section> sections, Consumer<Transaction> committed, Consumer<Runnable> cached) {
        return submit(() -> {
            Transaction transaction = commit(sections);
            committed.accept(transaction);
            cached.accept(transaction.cache());
        });
    }

    public Optional<String> problem() {
        return trouble.problem();
    }

    public Pulse pulse() {
        return pulse;
    }

    private CompletableFuture<Void> submit(Runnable task) {
        if (closing) {
            // No answer at all, since a failure would only be tried again.
            return new CompletableFuture<>();
        }
        return CompletableFuture.runAsync(
                () -> {
                    try {
                        task.run();
                    } finally {
                        pulse.rest();
                    }
                },
                thread);
    }

    private Transaction commit(List<Section> sections) {
        Producer<byte[], byte[]> current = producer();
        long began = System.nanoTime();
        try {
            Transaction transaction = tryOnce(current, sections);
            while (transaction == null) {
                Futures.pause(REBALANCE_PAUSE);
                transaction = tryOnce(current, sections);
            }
            metrics.committed(System.nanoTime() - began);
            trouble.worked();
            return transaction;
        } catch (KafkaException | IllegalStateException e) {
            metrics.commitFailed();
            discard(e);
            throw e instanceof KafkaException failure ? failure : new KafkaException(e);
        }
    }

    /** Returns null if the group refused the transaction, which is then aborted. */
    private @Nullable Transaction tryOnce(Producer<byte[], byte[]> current, List<Section> sections) {
        pulse.beat();
        refuseIfClosing();
        // In this order: metadata that is read later could be that of a spell in which the partition was another's.
        ConsumerGroupMetadata metadata = group.get();
        List<Section> owned = sections.stream().filter(Section::stillOwned).toList();
        Transaction transaction = new Transaction(owned);
        try {
            if (!owned.isEmpty()) {
                transaction.run(current, metadata, this::keepWaiting);
            }
            return transaction;
        } catch (KafkaException e) {
            if (!(e instanceof CommitFailedException || e.getCause() instanceof CommitFailedException)) {
                throw e;
            }
            LOG.debug("The group refused a transaction", e);
            current.abortTransaction();
            return null;
        }
    }

    private boolean keepWaiting(KafkaException timeout) {
        pulse.beat();
        trouble.failed(timeout);
        return !closing;
    }

    private Producer<byte[], byte[]> producer() {
        Producer<byte[], byte[]> current = producer;
        while (current == null) {
            pulse.beat();
            refuseIfClosing();
            try {
                Producer<byte[], byte[]> fresh = producers.get();
                producer = fresh;
                fresh.initTransactions();
                current = fresh;
            } catch (KafkaException | IllegalStateException e) {
                discard(e);
            }
        }
        return current;
    }

    private void refuseIfClosing() {
        if (closing) {
            throw new KafkaException("The bridge is stopping");
        }
    }

    private void discard(RuntimeException cause) {
        closeProducer();
        if (!closing) {
            trouble.failed(cause);
            Futures.pause(FAILURE_PAUSE);
        }
    }

    private void closeProducer() {
        Producer<byte[], byte[]> current = producer;
        producer = null;
        if (current != null) {
            current.close(Duration.ZERO);
        }
    }

    /** Starts no transaction from here on. */
    public void abandon() {
        closing = true;
    }

    /** Gives up any transaction that is under way, and returns once the thread has left the cache alone. */
    @Override
    public void close() {
        abandon();
        closeProducer();
        Futures.finish(thread);
        closeProducer();
    }
}
