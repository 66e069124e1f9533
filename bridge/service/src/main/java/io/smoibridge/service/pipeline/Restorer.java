package io.smoibridge.service.pipeline;

import io.smoibridge.service.commit.Committer;
import io.smoibridge.service.config.Route;
import io.smoibridge.service.kafka.Futures;
import io.smoibridge.service.kafka.Trouble;
import io.smoibridge.service.ledger.LedgerReader;
import io.smoibridge.service.ledger.Restored;
import io.smoibridge.service.topics.Layout;
import io.smoibridge.service.topics.TopicSetup;
import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Mono;
import reactor.util.retry.Retry;

/** Reads ledgers for new owners, one partition at a time. The restore thread owns all state here. */
public final class Restorer implements AutoCloseable {

    record Result(Layout layout, Restored restored) {}

    private static final Logger LOG = LoggerFactory.getLogger(Restorer.class);
    private static final Retry UNTIL_KAFKA_ANSWERS =
            Retry.fixedDelay(Long.MAX_VALUE, Duration.ofMillis(500)).filter(KafkaException.class::isInstance);

    private final ExecutorService thread = Executors.newSingleThreadExecutor(task -> new Thread(task, "smoi-restore"));
    private final Trouble trouble = new Trouble(LOG, "Reading the ledger");
    private final TopicSetup topics;
    private final LedgerReader reader;
    private final Committer committer;
    private @Nullable Layout layout;
    private long layoutAt;

    public Restorer(TopicSetup topics, LedgerReader reader, Committer committer) {
        this.topics = topics;
        this.reader = reader;
        this.committer = committer;
    }

    /** Waits for as long as Kafka is away, and fails only where the bridge must stop. */
    Mono<Result> restore(TopicPartition partition, Route route) {
        return Mono.defer(() -> {
                    long askedAt = System.nanoTime();
                    AtomicBoolean wanted = new AtomicBoolean(true);
                    CompletableFuture<Result> result = committer
                            .settled()
                            .thenApplyAsync(settled -> read(partition, route, askedAt, wanted::get), thread);
                    // Reactor would log the failure of a read that nobody waits for.
                    return Mono.fromFuture(
                                    result.exceptionallyCompose(
                                            error -> wanted.get() ? result : new CompletableFuture<>()),
                                    true)
                            .doOnCancel(() -> wanted.set(false))
                            .doOnError(KafkaException.class, trouble::failed);
                })
                .retryWhen(UNTIL_KAFKA_ANSWERS);
    }

    private Result read(TopicPartition partition, Route route, long askedAt, BooleanSupplier wanted) {
        if (!wanted.getAsBoolean()) {
            throw new CancellationException();
        }
        if (layout == null || layoutAt - askedAt < 0) {
            long now = System.nanoTime();
            layout = topics.refresh();
            layoutAt = now;
        }
        if (layout.get(route.requests()).partitions() <= partition.partition()) {
            throw new UnknownTopicOrPartitionException(partition + " does not exist");
        }
        TopicPartition ledger = new TopicPartition(route.ledger(), partition.partition());
        Restored restored =
                reader.restore(partition, ledger, layout.get(route.ledger()).id(), wanted);
        trouble.worked();
        return new Result(layout, restored);
    }

    @Override
    public void close() {
        reader.interrupt();
        Futures.finish(thread);
        reader.close();
    }
}
