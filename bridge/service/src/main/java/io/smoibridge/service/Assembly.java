package io.smoibridge.service;

import static java.util.stream.Collectors.toMap;

import io.netty.channel.EventLoopGroup;
import io.smoibridge.client.SmoiClient;
import io.smoibridge.service.commit.Committer;
import io.smoibridge.service.commit.KafkaTransactionalProducer;
import io.smoibridge.service.commit.TransactionalProducer;
import io.smoibridge.service.config.BridgeConfig;
import io.smoibridge.service.config.Route;
import io.smoibridge.service.consumer.AbandonedTransactions;
import io.smoibridge.service.consumer.FleetVersion;
import io.smoibridge.service.consumer.GroupSource;
import io.smoibridge.service.consumer.KafkaGroupSource;
import io.smoibridge.service.consumer.RequestConsumer;
import io.smoibridge.service.flow.InFlightLimiter;
import io.smoibridge.service.kafka.BootstrapWait;
import io.smoibridge.service.kafka.CompressionCodecs;
import io.smoibridge.service.kafka.Futures;
import io.smoibridge.service.kafka.KafkaClients;
import io.smoibridge.service.kafka.OutageLogger;
import io.smoibridge.service.kafka.RecordFormats;
import io.smoibridge.service.kafka.WorkerThread;
import io.smoibridge.service.ledger.DedupWindow;
import io.smoibridge.service.ledger.KafkaLedgerSource;
import io.smoibridge.service.ledger.LedgerOwner;
import io.smoibridge.service.ledger.LedgerRestorer;
import io.smoibridge.service.ledger.LedgerRules;
import io.smoibridge.service.ledger.RestorePool;
import io.smoibridge.service.ledger.RestoreProgress;
import io.smoibridge.service.ledger.cache.LedgerCache;
import io.smoibridge.service.ops.GroupShare;
import io.smoibridge.service.ops.PipelineHealth;
import io.smoibridge.service.ops.metrics.BridgeMetrics;
import io.smoibridge.service.ops.tracing.Tracing;
import io.smoibridge.service.ops.tracing.TracingSetup;
import io.smoibridge.service.partition.LagMonitor;
import io.smoibridge.service.recovery.StartCheck;
import io.smoibridge.service.smp.SmoiClientAdapter;
import io.smoibridge.service.time.CheckedClock;
import io.smoibridge.service.time.PipelineThread;
import io.smoibridge.service.time.Time;
import io.smoibridge.service.topics.FreshTopics;
import io.smoibridge.service.topics.ReplyTopics;
import io.smoibridge.service.topics.SetupException;
import io.smoibridge.service.topics.TopicFacts;
import io.smoibridge.service.topics.TopicSetup;
import io.smoibridge.service.topics.TopicSnapshot;
import io.smoibridge.service.topics.TopicWatch;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Mono;
import reactor.util.retry.Retry;

/** Makes the parts of a bridge in order, wires them together, and closes them in the opposite order. */
final class Assembly implements AutoCloseable {

    private static final Logger LOG = LoggerFactory.getLogger(Assembly.class);
    private static final Duration LOOK_AT_TOPICS_EVERY = Duration.ofSeconds(3);

    /** Reading a ledger keeps a core busy, and each of these threads has a consumer with its buffers. */
    private static final int RESTORE_THREADS =
            Math.max(2, Math.min(4, Runtime.getRuntime().availableProcessors()));

    /** So that a disk which takes 0.4 ms for a read still answers 10,000 retries a second. */
    private static final int DISK_THREADS = 4;

    final PipelineThread thread;
    final CheckedClock clock;
    final RecordFormats formats;
    final RequestConsumer consumer;
    final Committer committer;
    final SmoiClient client;
    final Pipeline pipeline;
    final PipelineHealth health;
    final TopicWatch topicWatch;

    private final Disposable.Composite subscriptions = Disposables.composite();
    private final Supplier<BridgeConfig> settings;
    private final Parts parts;
    private final BridgeMetrics metrics;

    private final LedgerCache cache;
    private final RestoreProgress restoreProgress;
    private final FreshTopics freshTopics;
    private final GroupShare share;
    private final LagMonitor lag;
    private final AbandonedTransactions abandoned;
    private @Nullable BridgeConfig takenUp;

    /**
     * Waits for as long as Kafka is away; an interrupt ends the wait.
     *
     * @param settings gives the configuration in force, of which only the live settings change
     * @param parts takes each part as it is made, so that the caller can close them if this fails
     * @param fatal hears of each error that the bridge cannot go on after
     */
    Assembly(
            Supplier<BridgeConfig> settings,
            BridgeMetrics metrics,
            Time ownClock,
            Parts parts,
            Consumer<Throwable> fatal) {
        BridgeConfig config = settings.get();
        this.settings = settings;
        this.parts = parts;
        this.metrics = metrics;

        String group = config.kafka().groupId();
        String instance =
                group + "-" + parts.keep(StateDir.open(config.stateDir())).instanceId();
        cache = parts.keep(new LedgerCache(config.stateDir(), DedupWindow.of(config)));
        CompressionCodecs.problem().ifPresent(problem -> {
            throw new SetupException(problem);
        });
        KafkaClients clients = new KafkaClients(config.kafka());
        Admin admin = BootstrapWait.untilResolved(config.kafka(), clients::admin);
        parts.onClose(() -> admin.close(Duration.ZERO));
        TopicSetup setup = new TopicSetup(admin, config);
        TopicSnapshot topics = setup.prepare(clients);
        new StartCheck(config, admin).require(topics);
        cache.keepOnly(config.routes().stream().map(Route::ledger).collect(toMap(name -> name, name -> topics.get(name)
                .id())));
        WorkerThread topicsThread = parts.keep(new WorkerThread("smoi-topics"));
        OutageLogger outage = new OutageLogger(LOG, "Reading the brokers' clock");
        Mono<Long> brokersTime = Mono.fromSupplier(
                        () -> LedgerOwner.mark(clients, config.routes().get(0).ledger(), group))
                .doOnNext(read -> outage.worked())
                .doOnError(outage::failed);
        clock = new CheckedClock(
                ownClock, DedupWindow.of(config).clockTolerance(), () -> topicsThread.submit(brokersTime));
        freshTopics = new FreshTopics(topics, Mono.fromSupplier(setup::refresh), topicsThread, clock);

        Tracing tracing = parts.keep(new TracingSetup(System.getenv())
                .start(command -> settings.get().smp().catalogue().find(command) != null));
        EventLoopGroup eventLoop = SmoiClient.newEventLoop("smoi-pipeline");
        parts.onClose(() -> eventLoop.shutdownGracefully(0, 2, TimeUnit.SECONDS).syncUninterruptibly());
        thread = PipelineThread.on(eventLoop.next(), fatal);
        formats = parts.keep(RecordFormats.waiting(config.registry(), thread.scheduler()));
        String member = FleetVersion.memberName(instance, config.ledger());
        consumer = new RequestConsumer(clients, config, member, thread);
        committer = committer(() -> new KafkaTransactionalProducer(clients.transactionalProducer(instance)));
        restoreProgress = new RestoreProgress(clock);
        RestorePool restorePool = restorePool(config, clients, admin);
        GroupSource groupSource = new KafkaGroupSource(admin, group, thread.scheduler());
        client = parts.keep(SmoiClient.start(settings.get().smp(), eventLoop.next()));
        pipeline = new Pipeline(
                config,
                member,
                freshTopics,
                consumer,
                groupSource,
                restorePool,
                diskThreads(),
                committer,
                new ReplyTopics(name -> TopicFacts.describe(admin, name), thread.scheduler(), clock),
                formats,
                new SmoiClientAdapter(client, thread),
                thread,
                clock,
                new SplittableRandom(new SecureRandom().nextLong()),
                metrics,
                tracing);
        health = new PipelineHealth(pipeline.partitions());
        topicWatch = new TopicWatch(admin, config, topics);
        share = new GroupShare(admin, config, member);
        lag = new LagMonitor(config.routes(), pipeline.partitions(), admin, thread.scheduler(), metrics);
        abandoned = new AbandonedTransactions(admin, groupSource, group, clock);
        LOG.info("Starting as {}", instance);
    }

    private Committer committer(Supplier<TransactionalProducer> producers) {
        WorkerThread commitThread = new WorkerThread("smoi-commit");
        Committer made = new Committer(producers, consumer::metadata, commitThread, clock, metrics);
        // Once before its thread ends, to cut a wait short, and once after, for a producer that was made meanwhile.
        List.<AutoCloseable>of(made::close, commitThread, made::close).forEach(parts::onClose);
        return made;
    }

    private RestorePool restorePool(BridgeConfig config, KafkaClients clients, Admin admin) {
        List<RestorePool.Member> members = new ArrayList<>();
        for (int i = 1; i <= RESTORE_THREADS; i++) {
            KafkaLedgerSource ledgers = parts.keep(new KafkaLedgerSource(clients, admin));
            WorkerThread worker = parts.keep(new WorkerThread("smoi-restore-" + i));
            parts.onClose(ledgers::interrupt);
            members.add(new RestorePool.Member(
                    worker, new LedgerRestorer(ledgers, cache, restoreProgress, LedgerRules.of(config), clock)));
        }
        return new RestorePool(members, RestorePool.TURN, clock);
    }

    /** Each partition limits its own reads, and so the queue. */
    private Executor diskThreads() {
        ExecutorService threads = Executors.newFixedThreadPool(DISK_THREADS, task -> new Thread(task, "smoi-disk"));
        parts.onClose(threads::shutdown);
        return threads;
    }

    /** Sets the parts going. */
    void start() {
        cache.onFault(thread::fail);
        metrics.watchSmp(client);
        metrics.watchNotForwarding(pipeline::partitionsNotForwarding);
        metrics.watchFlow(pipeline::inFlightLimit, () -> pipeline.sickSmp().isPresent());
        metrics.watchPaused(pipeline::isPaused);
        metrics.watchBuffered(pipeline::bufferedRecords);
        metrics.watchPartitions(health::ownedPartitions);
        metrics.watchLedgers(pipeline::standbyPartitions, restoreProgress::unreadOffsets, cache::indexBytes);
        Mono<?> lookAtTopics = topicWatch
                .look()
                .publishOn(thread.scheduler())
                .flatMap(changed -> changed ? topicsChanged() : lag.measure());
        thread.execute(() -> {
            takeUpSettings();
            Disposable.Swap aborting = Disposables.swap();
            pipeline.partitions()
                    .onAssigned(() ->
                            aborting.update(abandoned.abort(thread.scheduler()).subscribe(null, thread::fail)));
            pipeline.start(() -> consumer.start(pipeline.partitions(), thread::fail));
            subscriptions.addAll(List.of(
                    aborting,
                    client.notifications().subscribe(pipeline::notified, thread::fail),
                    client.status()
                            .doOnNext(health::smpChanged)
                            .subscribe(status -> pipeline.capacityChanged(), thread::fail),
                    health.awaitShare(share, () -> consumer.problem().isEmpty(), thread.scheduler())
                            .subscribe(null, thread::fail),
                    thread.every(PipelineHealth.SAMPLE_EVERY, health::sample),
                    thread.every(InFlightLimiter.TICK, this::takeUpSettings),
                    thread.every(LOOK_AT_TOPICS_EVERY, lookAtTopics)));
        });
    }

    @SuppressWarnings("ReferenceEquality") // Each reload makes a new one.
    private void takeUpSettings() {
        BridgeConfig next = settings.get();
        if (next != takenUp) {
            takenUp = next;
            client.update(next.smp().password(), next.smp().catalogue());
            metrics.label(next);
            pipeline.configure(next);
        }
    }

    /** An instance without partitions checks the topics too, for the ledgers that it follows. */
    private Mono<?> topicsChanged() {
        long now = clock.nanoTime();
        pipeline.partitions().restoreAll();
        return Mono.defer(() -> Futures.monoOn(thread, freshTopics.since(now)))
                .retryWhen(Retry.fixedDelay(Long.MAX_VALUE, LOOK_AT_TOPICS_EVERY)
                        .scheduler(thread.scheduler())
                        .filter(KafkaException.class::isInstance));
    }

    /** Ends the timers that {@link #start} set going. */
    void stopWatching() {
        thread.execute(subscriptions::dispose);
    }

    @Override
    public void close() {
        parts.close();
    }
}
