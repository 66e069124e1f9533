package io.smoibridge.service;

import static java.util.Objects.requireNonNull;

import io.netty.channel.EventLoopGroup;
import io.smoibridge.client.SmoiClient;
import io.smoibridge.schemas.registry.SchemaNotRegisteredException;
import io.smoibridge.service.commit.Committer;
import io.smoibridge.service.commit.KafkaTransactionalProducer;
import io.smoibridge.service.config.BridgeConfig;
import io.smoibridge.service.consumer.FleetVersion;
import io.smoibridge.service.consumer.GroupSource;
import io.smoibridge.service.consumer.KafkaGroupSource;
import io.smoibridge.service.consumer.RequestConsumer;
import io.smoibridge.service.doubts.LogReader;
import io.smoibridge.service.kafka.BootstrapWait;
import io.smoibridge.service.kafka.CompressionCodecs;
import io.smoibridge.service.kafka.Futures;
import io.smoibridge.service.kafka.KafkaClients;
import io.smoibridge.service.kafka.RecordFormats;
import io.smoibridge.service.kafka.WorkerThread;
import io.smoibridge.service.ledger.CacheException;
import io.smoibridge.service.ledger.DedupWindow;
import io.smoibridge.service.ledger.KafkaLedgerSource;
import io.smoibridge.service.ledger.LedgerCache;
import io.smoibridge.service.ledger.LedgerException;
import io.smoibridge.service.ledger.LedgerRestorer;
import io.smoibridge.service.ops.GroupShare;
import io.smoibridge.service.ops.PipelineHealth;
import io.smoibridge.service.ops.metrics.BridgeMetrics;
import io.smoibridge.service.partition.LagMonitor;
import io.smoibridge.service.partition.PartitionRestorer;
import io.smoibridge.service.partition.RouteAgreement;
import io.smoibridge.service.smp.SmoiClientAdapter;
import io.smoibridge.service.time.PipelineThread;
import io.smoibridge.service.time.Time;
import io.smoibridge.service.topics.ReplyTopics;
import io.smoibridge.service.topics.SetupException;
import io.smoibridge.service.topics.TopicFacts;
import io.smoibridge.service.topics.TopicSetup;
import io.smoibridge.service.topics.TopicSnapshot;
import io.smoibridge.service.topics.TopicWatch;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Mono;

/** A running bridge: it starts the parts in order, and stops them in the opposite one. Safe for any thread. */
public final class Bridge implements AutoCloseable {

    private static final Logger LOG = LoggerFactory.getLogger(Bridge.class);

    /** For each step of a stop that comes after the drain. */
    private static final Duration STEP = Duration.ofSeconds(3);

    /** Beyond any wait that a thread makes by design. */
    private static final Duration STUCK_AFTER = Duration.ofMinutes(2);

    private static final Duration LOOK_AT_TOPICS_EVERY = Duration.ofSeconds(3);

    private final BridgeConfig config;
    private final CompletableFuture<Void> stopped = new CompletableFuture<>();
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
    private final AtomicBoolean abandoned = new AtomicBoolean();
    private final AtomicBoolean stopping = new AtomicBoolean();
    private final Disposable.Composite subscriptions = Disposables.composite();
    private final Deque<AutoCloseable> parts;
    private final LedgerCache cache;
    private final PipelineThread thread;
    private final RecordFormats formats;
    private final RequestConsumer consumer;
    private final Committer committer;
    private final PartitionRestorer restorer;
    private final SmoiClient client;
    private final Pipeline pipeline;
    private final PipelineHealth health;
    private final TopicWatch topicWatch;
    private final GroupShare share;
    private final LagMonitor lag;

    /**
     * Waits for as long as Kafka is away; an interrupt ends the wait.
     *
     * @throws SetupException if the promises could not be kept as things are set up
     */
    public static Bridge start(BridgeConfig config, BridgeMetrics metrics) {
        Deque<AutoCloseable> parts = new ArrayDeque<>();
        try {
            Bridge bridge = new Bridge(config, metrics, Time.SYSTEM, parts);
            bridge.serve(metrics);
            return bridge;
        } catch (RuntimeException e) {
            closeAll(parts);
            throw forOperator(e) instanceof SetupException setup ? setup : e;
        }
    }

    private Bridge(BridgeConfig config, BridgeMetrics metrics, Time time, Deque<AutoCloseable> parts) {
        this.config = config;
        this.parts = parts;
        String group = config.kafka().groupId();
        String instance =
                group + "-" + keep(parts, StateDir.open(config.stateDir())).instanceId();
        cache = keep(parts, new LedgerCache(config.stateDir(), DedupWindow.of(config)));
        CompressionCodecs.problem().ifPresent(problem -> {
            throw new SetupException(problem);
        });

        KafkaClients clients = new KafkaClients(config.kafka());
        Admin admin = BootstrapWait.untilResolved(config.kafka(), clients::admin);
        parts.push(() -> admin.close(Duration.ZERO));
        TopicSetup setup = new TopicSetup(admin, config);
        TopicSnapshot topics = setup.prepare(clients);

        EventLoopGroup eventLoop = SmoiClient.newEventLoop("smoi-pipeline");
        parts.push(() -> eventLoop.shutdownGracefully(0, 2, TimeUnit.SECONDS).syncUninterruptibly());
        thread = PipelineThread.on(eventLoop.next(), this::fail);
        formats = keep(parts, RecordFormats.waiting(config.registry(), thread.scheduler()));
        String member = FleetVersion.memberName(instance, config.ledger());
        consumer = new RequestConsumer(clients, config, member, thread);

        WorkerThread commitThread = new WorkerThread("smoi-commit");
        committer = new Committer(
                () -> new KafkaTransactionalProducer(clients.transactionalProducer(instance)),
                consumer::metadata,
                commitThread,
                time,
                metrics);
        // Once before its thread ends, to cut a wait short, and once after, for a producer that was made meanwhile.
        List.<AutoCloseable>of(committer::close, commitThread, committer::close).forEach(parts::push);

        KafkaLedgerSource ledgers = keep(parts, new KafkaLedgerSource(clients.ledgerConsumer(), admin));
        WorkerThread restoreThread = keep(parts, new WorkerThread("smoi-restore"));
        parts.push(ledgers::interrupt);
        GroupSource groupSource = new KafkaGroupSource(admin, group, thread.scheduler());
        RouteAgreement agreement = new RouteAgreement(groupSource, DedupWindow.of(config), thread.scheduler(), time);
        restorer = new PartitionRestorer(
                Mono.fromSupplier(setup::refresh),
                new LedgerRestorer(ledgers, cache::partition, config, time),
                agreement,
                committer,
                restoreThread,
                config.drainTimeout(),
                thread,
                time);

        client = keep(parts, SmoiClient.start(config.smp(), eventLoop.next()));
        pipeline = new Pipeline(
                config,
                topics,
                consumer,
                groupSource,
                agreement,
                restorer,
                committer,
                new ReplyTopics(name -> TopicFacts.describe(admin, name), thread.scheduler(), time),
                formats,
                new SmoiClientAdapter(client, thread),
                thread,
                time,
                new SplittableRandom(new SecureRandom().nextLong()),
                metrics);
        health = new PipelineHealth(pipeline.partitions());
        topicWatch = new TopicWatch(admin, config.routes(), topics);
        share = new GroupShare(admin, config, member);
        lag = new LagMonitor(config.routes(), pipeline.partitions(), admin, thread.scheduler(), metrics);
        LOG.info("Starting as {}", instance);
    }

    private void serve(BridgeMetrics metrics) {
        cache.onFault(this::fail);
        metrics.watchSmp(client);
        metrics.watchNotForwarding(pipeline::partitionsNotForwarding);
        metrics.watchFlow(pipeline::inFlightLimit, () -> pipeline.sickSmp().isPresent());
        metrics.watchBuffered(pipeline::bufferedRecords);
        metrics.watchPartitions(health::ownedPartitions);
        Mono<?> lookAtTopics = topicWatch
                .look()
                .publishOn(thread.scheduler())
                .flatMap(changed -> changed ? Mono.fromRunnable(pipeline.partitions()::restoreAll) : lag.measure());
        thread.execute(() -> {
            pipeline.start();
            subscriptions.addAll(List.of(
                    client.notifications().subscribe(pipeline::notified, thread::fail),
                    client.status()
                            .doOnNext(health::smpChanged)
                            .subscribe(status -> pipeline.capacityChanged(), thread::fail),
                    health.awaitShare(share, () -> consumer.problem().isEmpty(), thread.scheduler())
                            .subscribe(null, thread::fail),
                    thread.every(PipelineHealth.SAMPLE_EVERY, health::sample),
                    thread.every(LOOK_AT_TOPICS_EVERY, lookAtTopics)));
        });
        consumer.start(pipeline.partitions(), thread::fail);
    }

    private static Throwable forOperator(Throwable error) {
        return error instanceof LedgerException || error instanceof SchemaNotRegisteredException
                ? new SetupException(requireNonNull(error.getMessage()), error)
                : error;
    }

    private static <T extends AutoCloseable> T keep(Deque<AutoCloseable> parts, T part) {
        parts.push(part);
        return part;
    }

    public LogReader logReader() {
        return pipeline.logReader();
    }

    /** Empty when requests are being served. */
    public List<String> whyNotReady() {
        if (stopping.get()) {
            return List.of("stopping");
        }
        Stream<String> outages = Stream.of(
                        consumer.problem(),
                        committer.problem(),
                        formats.problem(),
                        topicWatch.problem(),
                        pipeline.sickSmp(),
                        pipeline.blockedForwarding())
                .flatMap(Optional::stream);
        return Stream.of(outages, restorer.problems(), health.problems().stream())
                .flatMap(problems -> problems)
                .toList();
    }

    /** Empty unless a restart would help. An outage of Kafka or the SMP is no reason. */
    public List<String> whyNotLive() {
        return Stream.of(health.watchdog(), consumer.watchdog(), committer.watchdog())
                .flatMap(watchdog -> watchdog.stuck(STUCK_AFTER.plus(config.drainTimeout())).stream())
                .toList();
    }

    /** Completes once the bridge has stopped; exceptionally, where it had to stop by itself. */
    public CompletableFuture<Void> stopped() {
        return stopped.copy();
    }

    private void fail(Throwable error) {
        if (!(error instanceof SetupException || error instanceof CacheException)) {
            // At once, so that as little as possible is staged from a state that cannot be trusted.
            committer.abandon();
            if (abandoned.compareAndSet(false, true) && failure.get() != null) {
                LOG.error("A second error cuts the drain short", error);
            }
        }
        if (failure.compareAndSet(null, error)) {
            new Thread(this::close, "smoi-stop").start();
        }
    }

    /** Waits up to {@code drain-timeout} for the commands that run, commits their answers, and leaves the group. */
    @Override
    public void close() {
        if (stopping.compareAndSet(false, true)) {
            try {
                stop();
            } finally {
                Throwable error = failure.get();
                if (error == null) {
                    stopped.complete(null);
                } else {
                    stopped.completeExceptionally(forOperator(error));
                }
            }
        }
        stopped.exceptionally(error -> null).join();
    }

    private void stop() {
        boolean orderly = !abandoned.get();
        LOG.info("Stopping");
        if (orderly && !Futures.completes(pipeline.drain(), config.drainTimeout())) {
            LOG.warn("Gave up waiting after drain-timeout. Writes that are still open will end UNKNOWN.");
        }
        Futures.completes(pipeline.halt(), STEP);
        CompletableFuture<Void> left = consumer.stop();
        Futures.completes(client.shutdown().toFuture(), STEP);
        if (orderly) {
            Futures.completes(pipeline.flushNotifications(), STEP);
        }
        Futures.completes(left, STEP);
        thread.execute(subscriptions::dispose);
        Futures.completes(pipeline.close(), STEP);
        closeAll(parts);
        LOG.info("Stopped");
    }

    private static void closeAll(Deque<AutoCloseable> parts) {
        // An interrupt that ended the start would cut each of these short.
        boolean interrupted = Thread.interrupted();
        for (AutoCloseable part : parts) {
            try {
                part.close();
            } catch (Exception e) {
                LOG.warn("A part did not close cleanly", e);
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
