package io.smoibridge.service.partition;

import io.smoibridge.service.commit.Committer;
import io.smoibridge.service.config.Route;
import io.smoibridge.service.kafka.OutageLogger;
import io.smoibridge.service.ledger.IncompleteLedgerException;
import io.smoibridge.service.ledger.LedgerRestorer;
import io.smoibridge.service.ledger.RestoredLedger;
import io.smoibridge.service.request.forward.ForwardingState;
import io.smoibridge.service.time.PipelineThread;
import io.smoibridge.service.time.Time;
import io.smoibridge.service.time.Worker;
import io.smoibridge.service.topics.TopicFacts;
import io.smoibridge.service.topics.TopicSnapshot;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.Disposable;
import reactor.core.publisher.Mono;
import reactor.util.retry.Retry;

/** Gets all that the new owner of a partition needs, one partition at a time. The restore thread owns its state. */
public final class PartitionRestorer {

    public record Result(TopicSnapshot topics, RestoredLedger ledger, ForwardingState forwarding) {}

    private record Read(TopicSnapshot topics, RestoredLedger ledger) {}

    private static final Logger LOG = LoggerFactory.getLogger(PartitionRestorer.class);
    private static final Duration RETRY_PAUSE = Duration.ofMillis(500);

    private final OutageLogger outage = new OutageLogger(LOG, "Reading the ledger");
    private final Map<TopicPartition, OutageLogger> incomplete = new ConcurrentHashMap<>();
    private final Mono<TopicSnapshot> freshTopics;
    private final RouteAgreement agreement;
    private final LedgerRestorer ledgers;
    private final Committer committer;
    private final Worker worker;
    private final Duration drainTimeout;
    private final PipelineThread thread;
    private final Time time;
    private @Nullable TopicSnapshot topics;
    private long topicsAt;

    /** @param freshTopics checks the topics each time that it is subscribed to, and may block */
    public PartitionRestorer(
            Mono<TopicSnapshot> freshTopics,
            LedgerRestorer ledgers,
            RouteAgreement agreement,
            Committer committer,
            Worker worker,
            Duration drainTimeout,
            PipelineThread thread,
            Time time) {
        this.freshTopics = freshTopics;
        this.ledgers = ledgers;
        this.agreement = agreement;
        this.committer = committer;
        this.worker = worker;
        this.drainTimeout = drainTimeout;
        this.thread = thread;
        this.time = time;
    }

    /**
     * Waits for as long as Kafka is away, and calls back in a later task of the pipeline thread.
     *
     * @param quiet completes once no write of the partition is at the SMP. An ACK that is on its way would otherwise
     *     find its claim already turned into a doubt.
     */
    Disposable restore(TopicPartition partition, Mono<Void> quiet, Consumer<Result> restored) {
        return quiet.timeout(drainTimeout, Mono.empty(), thread.scheduler())
                .then(Mono.defer(() -> tryOnce(partition))
                        .retryWhen(Retry.fixedDelay(Long.MAX_VALUE, RETRY_PAUSE)
                                .scheduler(thread.scheduler())
                                .filter(KafkaException.class::isInstance)))
                .publishOn(thread.scheduler())
                .doFinally(end -> incomplete.remove(partition))
                .flatMap(read -> agreement
                        .settle(partition, read.topics().get(partition.topic()), read.ledger())
                        .map(forwarding -> new Result(read.topics(), read.ledger(), forwarding)))
                .subscribe(restored, thread::fail);
    }

    /** For any thread: the ledgers that lack pages. */
    public Stream<String> problems() {
        return incomplete.values().stream().flatMap(ledger -> ledger.problem().stream());
    }

    private OutageLogger outageOf(TopicPartition partition, KafkaException failure) {
        return failure instanceof IncompleteLedgerException
                ? incomplete.computeIfAbsent(partition, first -> new OutageLogger(LOG, "Taking over " + partition))
                : outage;
    }

    private Mono<Read> tryOnce(TopicPartition partition) {
        long askedAt = time.nanoTime();
        AtomicBoolean wanted = new AtomicBoolean(true);
        CompletableFuture<Read> result = committer
                .settled()
                .thenCompose(settled -> worker.submit(Mono.defer(() -> read(partition, askedAt, wanted::get))));
        // Reactor would log the failure of a read that nobody waits for.
        return Mono.fromFuture(
                        result.exceptionallyCompose(error -> wanted.get() ? result : new CompletableFuture<>()), true)
                .doOnCancel(() -> wanted.set(false))
                .doOnError(KafkaException.class, failure -> outageOf(partition, failure)
                        .failed(failure));
    }

    private Mono<Read> read(TopicPartition partition, long askedAt, BooleanSupplier wanted) {
        if (!wanted.getAsBoolean()) {
            throw new CancellationException();
        }
        return topicsSince(askedAt).flatMap(snapshot -> {
            if (snapshot.get(partition.topic()).partitions() <= partition.partition()) {
                throw new UnknownTopicOrPartitionException(partition + " does not exist");
            }
            TopicFacts ledger = snapshot.get(Route.ledgerOf(partition.topic()));
            return ledgers.restore(partition, snapshot.get(partition.topic()).id(), ledger.id(), wanted)
                    .map(restored -> new Read(snapshot, restored))
                    .doOnNext(result -> outage.worked());
        });
    }

    /** Partitions that were assigned together share one look at the topics. */
    private Mono<TopicSnapshot> topicsSince(long askedAt) {
        if (topics != null && topicsAt - askedAt > 0) {
            return Mono.just(topics);
        }
        long now = time.nanoTime();
        return freshTopics.doOnNext(fresh -> {
            topics = fresh;
            topicsAt = now;
        });
    }
}
