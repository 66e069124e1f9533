package io.smoibridge.service.commit;

import io.smoibridge.service.kafka.OutageLogger;
import io.smoibridge.service.metrics.BridgeMetrics;
import io.smoibridge.service.time.CheckedClock;
import io.smoibridge.service.time.ThreadWatchdog;
import io.smoibridge.service.time.Worker;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.CommitFailedException;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Mono;

/**
 * Runs transactions. The commit thread owns the producer; the public methods are for other threads.
 *
 * <p>A transaction that the group refuses during a rebalance is aborted and tried again, without the partitions that
 * have gone since. Any other failure costs the producer its life: its successor's first act settles whatever it left
 * open, and the ledger then tells what happened.
 */
public final class Committer {

    private static final Logger LOG = LoggerFactory.getLogger(Committer.class);
    private static final Duration REBALANCE_PAUSE = Duration.ofMillis(20);
    private static final Duration FAILURE_PAUSE = Duration.ofMillis(250);

    private final OutageLogger outage = new OutageLogger(LOG, "Committing to Kafka");
    private final ThreadWatchdog watchdog = new ThreadWatchdog("commit");
    private final Supplier<TransactionalProducer> producers;
    private final Supplier<@Nullable ConsumerGroupMetadata> group;
    private final Worker worker;
    private final CheckedClock time;
    private final BridgeMetrics metrics;
    private volatile @Nullable TransactionalProducer producer;
    private volatile boolean closing;

    public Committer(
            Supplier<TransactionalProducer> producers,
            Supplier<@Nullable ConsumerGroupMetadata> group,
            Worker worker,
            CheckedClock time,
            BridgeMetrics metrics) {
        this.producers = producers;
        this.group = group;
        this.worker = worker;
        this.time = time;
        this.metrics = metrics;
        watchdog.rest();
    }

    /** Completes once no transaction of this instance is open, a crashed predecessor's included, and the cache is written. */
    public CompletableFuture<?> settled() {
        return submit(producer());
    }

    /** Both callbacks run on the commit thread: the first at once, the second when the cache holds the entries. */
    CompletableFuture<?> commit(
            List<Batch> batches, Consumer<TransactionAttempt> committed, Consumer<Runnable> cached) {
        return submit(producer().flatMap(current -> commit(current, batches)).doOnNext(transaction -> {
            committed.accept(transaction);
            cached.accept(transaction.cache());
        }));
    }

    public Optional<String> problem() {
        return outage.problem();
    }

    public ThreadWatchdog watchdog() {
        return watchdog;
    }

    /** Starts no transaction from here on. */
    public void abandon() {
        closing = true;
    }

    /** Gives up any transaction that is under way. */
    public void close() {
        abandon();
        closeProducer();
    }

    private CompletableFuture<?> submit(Mono<?> task) {
        // No answer at all, since a failure would only be tried again.
        return closing ? new CompletableFuture<>() : worker.submit(task.doOnTerminate(watchdog::rest));
    }

    private Mono<TransactionAttempt> commit(TransactionalProducer current, List<Batch> batches) {
        long began = time.nanoTime();
        return Mono.defer(() -> tryOnce(current, batches))
                .onErrorResume(
                        Committer::refusedByGroup, refusal -> abort(current).then(Mono.error(refusal)))
                .retryWhen(worker.retry(Committer::refusedByGroup, REBALANCE_PAUSE))
                .doOnNext(transaction -> {
                    metrics.committed(time.nanoTime() - began);
                    transaction.appendedAt().ifPresent(millis -> time.observe(millis, began));
                    outage.worked();
                    if (current.mayHaveStrayRequest()) {
                        closeProducer();
                    }
                })
                .onErrorResume(Committer::isProducersFailure, failure -> {
                    metrics.commitFailed();
                    return discard(failure)
                            .then(Mono.error(
                                    failure instanceof KafkaException ? failure : new KafkaException(failure)));
                });
    }

    private static Mono<Void> abort(TransactionalProducer current) {
        return current.abort()
                .then(Mono.defer(() -> current.mayHaveStrayRequest()
                        ? Mono.error(new KafkaException("A connection broke during an abort"))
                        : Mono.empty()));
    }

    private Mono<TransactionAttempt> tryOnce(TransactionalProducer current, List<Batch> batches) {
        watchdog.beat();
        refuseIfClosing();
        // In this order: metadata that is read later could be that of a spell in which the partition was another's.
        ConsumerGroupMetadata metadata = group.get();
        TransactionAttempt transaction = new TransactionAttempt(batches);
        return transaction
                .run(current, metadata, time, worker.retry(this::keepAsking, Duration.ZERO))
                .thenReturn(transaction);
    }

    /** After a time-out the commit may have happened, and asking again is the only way to learn. */
    private boolean keepAsking(Throwable failure) {
        if (!(failure instanceof org.apache.kafka.common.errors.TimeoutException)) {
            return false;
        }
        watchdog.beat();
        outage.failed(failure);
        return !closing;
    }

    private Mono<TransactionalProducer> producer() {
        return Mono.defer(() -> Mono.justOrEmpty(producer))
                .switchIfEmpty(Mono.defer(this::newProducer)
                        .onErrorResume(
                                Committer::isProducersFailure, e -> discard(e).then(Mono.error(e)))
                        .retryWhen(worker.retry(e -> isProducersFailure(e) && !closing, Duration.ZERO))
                        .onErrorMap(IllegalStateException.class, KafkaException::new));
    }

    private Mono<TransactionalProducer> newProducer() {
        watchdog.beat();
        refuseIfClosing();
        TransactionalProducer fresh = producers.get();
        producer = fresh;
        return fresh.init().thenReturn(fresh);
    }

    private Mono<Void> discard(Throwable cause) {
        closeProducer();
        if (closing) {
            return Mono.empty();
        }
        outage.failed(cause);
        return worker.pause(FAILURE_PAUSE);
    }

    private void closeProducer() {
        TransactionalProducer current = producer;
        producer = null;
        if (current != null) {
            current.close();
        }
    }

    private void refuseIfClosing() {
        if (closing) {
            throw new KafkaException("The bridge is stopping");
        }
    }

    private static boolean refusedByGroup(Throwable error) {
        return error instanceof CommitFailedException || error.getCause() instanceof CommitFailedException;
    }

    private static boolean isProducersFailure(Throwable error) {
        return error instanceof KafkaException || error instanceof IllegalStateException;
    }
}
