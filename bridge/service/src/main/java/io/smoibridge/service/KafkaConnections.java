package io.smoibridge.service;

import io.smoibridge.service.commit.Committer;
import io.smoibridge.service.commit.KafkaTransactionalProducer;
import io.smoibridge.service.config.ClusterConfig;
import io.smoibridge.service.config.Route;
import io.smoibridge.service.consumer.AbandonedTransactions;
import io.smoibridge.service.consumer.GroupSource;
import io.smoibridge.service.consumer.KafkaGroupSource;
import io.smoibridge.service.consumer.RequestConsumer;
import io.smoibridge.service.context.PipelineContext;
import io.smoibridge.service.health.GroupShare;
import io.smoibridge.service.kafka.BootstrapWait;
import io.smoibridge.service.kafka.CompressionCodecs;
import io.smoibridge.service.kafka.Futures;
import io.smoibridge.service.kafka.KafkaClients;
import io.smoibridge.service.kafka.OutageLogger;
import io.smoibridge.service.kafka.RecordFormats;
import io.smoibridge.service.kafka.WorkerThread;
import io.smoibridge.service.ledger.KafkaLedgerSource;
import io.smoibridge.service.ledger.LedgerOwner;
import io.smoibridge.service.ledger.LedgerRestorer;
import io.smoibridge.service.ledger.LedgerSource;
import io.smoibridge.service.ledger.RestorePool;
import io.smoibridge.service.metrics.BridgeMetrics;
import io.smoibridge.service.partition.KafkaPorts;
import io.smoibridge.service.partition.LagMonitor;
import io.smoibridge.service.partition.PartitionManager;
import io.smoibridge.service.recovery.StartCheck;
import io.smoibridge.service.time.CheckedClock;
import io.smoibridge.service.time.PipelineThread;
import io.smoibridge.service.time.Time;
import io.smoibridge.service.topics.FreshTopics;
import io.smoibridge.service.topics.LedgerWatch;
import io.smoibridge.service.topics.ReplyTopics;
import io.smoibridge.service.topics.SetupException;
import io.smoibridge.service.topics.TopicFacts;
import io.smoibridge.service.topics.TopicSetup;
import io.smoibridge.service.topics.TopicSnapshot;
import io.smoibridge.service.topics.TopicWatch;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.Uuid;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.util.retry.Retry;

/** A running bridge's Kafka clients with their threads, and the watches that ask Kafka directly. */
final class KafkaConnections {

    private static final Logger LOG = LoggerFactory.getLogger(KafkaConnections.class);
    private static final Duration LOOK_AT_TOPICS_EVERY = Duration.ofSeconds(3);
    private static final Duration LOOK_AT_LEDGERS_EVERY = Duration.ofSeconds(10);

    /** Reading a ledger keeps a core busy, and each of these threads has a consumer with its buffers. */
    private static final int RESTORE_THREADS =
            Math.max(2, Math.min(4, Runtime.getRuntime().availableProcessors()));

    private final ClusterConfig config;
    private final CloseStack parts;
    private final KafkaClients clients;
    private final Admin admin;
    private final FreshTopics topics;
    private final TopicWatch topicWatch;
    private final LedgerWatch ledgerWatch;
    private final CheckedClock clock;
    private final List<KafkaLedgerSource> ledgerSources = new CopyOnWriteArrayList<>();

    /**
     * Makes the missing topics, and checks that the ledgers are this cluster's own. It waits for as long as Kafka is away; an
     * interrupt ends the wait.
     */
    KafkaConnections(ClusterConfig config, Path stateDir, List<String> smpAddresses, CloseStack parts) {
        this.config = config;
        this.parts = parts;
        CompressionCodecs.problem().ifPresent(problem -> {
            throw new SetupException(problem);
        });
        clients = new KafkaClients(config.kafka());
        admin = BootstrapWait.untilResolved(config.kafka(), clients::admin);
        parts.onClose(() -> admin.close(Duration.ZERO));
        TopicSetup setup = new TopicSetup(admin, config);
        TopicSnapshot first = setup.prepare(clients);
        new StartCheck(config, stateDir, smpAddresses, admin).require(first);

        WorkerThread worker = parts.keep(new WorkerThread("smoi-topics"));
        OutageLogger outage = new OutageLogger(LOG, "Reading the brokers' clock");
        Mono<Long> brokersTime = Mono.fromSupplier(() -> LedgerOwner.mark(
                        clients, config.routes().get(0).ledger(), config.kafka().groupId()))
                .doOnNext(read -> outage.worked())
                .doOnError(outage::failed);
        clock = new CheckedClock(Time.SYSTEM, config.window().clockTolerance(), () -> worker.submit(brokersTime));
        topics = new FreshTopics(first, Mono.fromSupplier(setup::refresh), worker, clock);
        topicWatch = new TopicWatch(admin, config, first);
        ledgerWatch = new LedgerWatch(
                config.routes().stream().map(Route::ledger).toList(),
                config.window(),
                name -> TopicFacts.describe(admin, name));
    }

    CheckedClock clock() {
        return clock;
    }

    /** The topics' ids, by their names. */
    Map<String, Uuid> ledgerIds() {
        return config.routes().stream()
                .map(Route::ledger)
                .collect(Collectors.toMap(
                        name -> name, name -> topics.latest().get(name).id()));
    }

    RequestConsumer consumer(String member, Duration drainTimeout, PipelineThread thread) {
        return new RequestConsumer(clients, config.requestTopics(), drainTimeout, member, thread);
    }

    /** Starts the threads that commit and that read ledgers. */
    KafkaPorts ports(
            String instance,
            RequestConsumer consumer,
            Function<LedgerSource, LedgerRestorer> restorers,
            PipelineContext context) {
        Scheduler loop = context.thread().scheduler();
        RecordFormats formats = parts.keep(RecordFormats.waiting(config.registry(), loop));
        Committer committer = committer(instance, consumer, context.metrics());
        return new KafkaPorts(
                consumer.member(),
                topics,
                consumer,
                new KafkaGroupSource(admin, config.kafka().groupId(), loop),
                restorePool(restorers),
                committer,
                new ReplyTopics(name -> TopicFacts.describe(admin, name), loop, clock),
                formats);
    }

    private Committer committer(String instance, RequestConsumer consumer, BridgeMetrics metrics) {
        WorkerThread worker = new WorkerThread("smoi-commit");
        Committer committer = new Committer(
                () -> {
                    // Whatever cost the last producer its life may have cut these connections too.
                    ledgerSources.forEach(KafkaLedgerSource::reconnect);
                    return new KafkaTransactionalProducer(clients.transactionalProducer(instance));
                },
                consumer::metadata,
                worker,
                clock,
                metrics);
        // Once before its thread ends, to cut a wait short, and once after, for a producer that was made meanwhile.
        List.<AutoCloseable>of(committer::close, worker, committer::close).forEach(parts::onClose);
        return committer;
    }

    private RestorePool restorePool(Function<LedgerSource, LedgerRestorer> restorers) {
        List<RestorePool.Member> members = new ArrayList<>();
        for (int i = 1; i <= RESTORE_THREADS; i++) {
            KafkaLedgerSource ledgers = parts.keep(new KafkaLedgerSource(clients, admin));
            ledgerSources.add(ledgers);
            WorkerThread worker = parts.keep(new WorkerThread("smoi-restore-" + i));
            parts.onClose(ledgers::interrupt);
            members.add(new RestorePool.Member(worker, restorers.apply(ledgers)));
        }
        return new RestorePool(members, RestorePool.TURN, clock);
    }

    GroupShare share(String member) {
        return new GroupShare(admin, config, member);
    }

    /** For the pipeline thread. Watches the topics and the lag, and aborts what other instances have left open. */
    Disposable watch(PartitionManager partitions, GroupSource group, PipelineContext context) {
        PipelineThread thread = context.thread();
        AbandonedTransactions abandoned =
                new AbandonedTransactions(admin, group, config.kafka().groupId(), clock);
        Disposable.Swap aborting = Disposables.swap();
        partitions.onAssigned(
                () -> aborting.update(abandoned.abort(thread.scheduler()).subscribe(null, thread::fail)));
        LagMonitor lag = new LagMonitor(config.routes(), partitions, admin, thread.scheduler(), context.metrics());
        Mono<?> look = topicWatch
                .look()
                .publishOn(thread.scheduler())
                .flatMap(changed -> changed ? topicsChanged(partitions, thread) : lag.measure());
        return Disposables.composite(
                aborting,
                thread.every(LOOK_AT_TOPICS_EVERY, look),
                thread.every(LOOK_AT_LEDGERS_EVERY, ledgerWatch.look()),
                thread.every(CheckedClock.WATCH_EVERY, clock::watchForSteps));
    }

    /** An instance without partitions checks the topics too, for the ledgers that it follows. */
    private Mono<?> topicsChanged(PartitionManager partitions, PipelineThread thread) {
        long now = clock.nanoTime();
        partitions.restoreAll();
        return Mono.defer(() -> Futures.monoOn(thread, topics.since(now)))
                .retryWhen(Retry.fixedDelay(Long.MAX_VALUE, LOOK_AT_TOPICS_EVERY)
                        .scheduler(thread.scheduler())
                        .filter(KafkaException.class::isInstance));
    }

    /** For any thread: one text for each ledger whose settings a start would now refuse, with the mend. */
    List<String> unsafeLedgers() {
        return ledgerWatch.unsafe();
    }

    /** For any thread: why Kafka cannot be reached, if it cannot. */
    Optional<String> problem() {
        return topicWatch.problem();
    }
}
