package io.smoibridge.service.partition;

import io.smoibridge.service.commit.Committer;
import io.smoibridge.service.config.Route;
import io.smoibridge.service.forwarding.ForwardingAgreement;
import io.smoibridge.service.forwarding.ForwardingState;
import io.smoibridge.service.kafka.Futures;
import io.smoibridge.service.kafka.OutageLogger;
import io.smoibridge.service.ledger.IncompleteLedgerException;
import io.smoibridge.service.ledger.RestorePool;
import io.smoibridge.service.ledger.RestoredLedger;
import io.smoibridge.service.ledger.StalledLedgerException;
import io.smoibridge.service.time.PipelineThread;
import io.smoibridge.service.time.Time;
import io.smoibridge.service.topics.FreshTopics;
import io.smoibridge.service.topics.TopicFacts;
import io.smoibridge.service.topics.TopicSnapshot;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.Disposable;
import reactor.core.publisher.Mono;
import reactor.util.retry.Retry;

/** Gets all that the new owner of a partition needs. Owned by the pipeline thread, but for {@link #problems}. */
public final class PartitionRestorer {

    public record Result(TopicSnapshot topics, RestoredLedger ledger, ForwardingState forwarding) {}

    private record Read(TopicSnapshot topics, RestoredLedger ledger) {}

    private static final Logger LOG = LoggerFactory.getLogger(PartitionRestorer.class);
    private static final Duration RETRY_PAUSE = Duration.ofMillis(500);

    private final OutageLogger outage = new OutageLogger(LOG, "Reading the ledger");
    /** Apart, since a stall often follows an outage and its warning must not be taken for a repeat. */
    private final OutageLogger stall = new OutageLogger(LOG, "Taking over a partition");

    private final Map<TopicPartition, OutageLogger> incomplete = new ConcurrentHashMap<>();
    private final FreshTopics topics;
    private final RestorePool pool;
    private final ForwardingAgreement agreement;
    private final Committer committer;
    private final Duration drainTimeout;
    private final PipelineThread thread;
    private final Time time;

    public PartitionRestorer(
            KafkaPorts kafka, ForwardingAgreement agreement, Duration drainTimeout, PipelineThread thread, Time time) {
        this.topics = kafka.topics();
        this.pool = kafka.ledgers();
        this.agreement = agreement;
        this.committer = kafka.committer();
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

    /** For any thread: the ledgers that cannot be served from. */
    public Stream<String> problems() {
        return incomplete.values().stream().flatMap(ledger -> ledger.problem().stream());
    }

    private OutageLogger outageOf(TopicPartition partition, KafkaException failure) {
        if (failure instanceof IncompleteLedgerException) {
            return incomplete.computeIfAbsent(partition, first -> new OutageLogger(LOG, "Taking over " + partition));
        }
        return failure instanceof StalledLedgerException ? stall : outage;
    }

    private Mono<Read> tryOnce(TopicPartition partition) {
        long askedAt = time.nanoTime();
        return Futures.monoOn(thread, committer.settled().thenCompose(settled -> topics.since(askedAt)))
                .flatMap(snapshot -> read(partition, snapshot))
                .doOnNext(read -> List.of(outage, stall).forEach(OutageLogger::worked))
                .doOnError(KafkaException.class, failure -> outageOf(partition, failure)
                        .failed(failure));
    }

    private Mono<Read> read(TopicPartition partition, TopicSnapshot snapshot) {
        TopicFacts requests = snapshot.get(partition.topic());
        if (requests.partitions() <= partition.partition()) {
            throw new UnknownTopicOrPartitionException(partition + " does not exist");
        }
        Uuid ledgerId = snapshot.get(Route.ledgerOf(partition.topic())).id();
        return pool.run(partition, (restorer, turn) -> restorer.restore(partition, requests.id(), ledgerId, turn))
                .map(restored -> new Read(snapshot, restored));
    }
}
