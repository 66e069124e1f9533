package io.smoibridge.service;

import static java.util.Objects.requireNonNull;

import io.netty.channel.EventLoopGroup;
import io.smoibridge.client.SmoiClient;
import io.smoibridge.schemas.registry.SchemaNotRegisteredException;
import io.smoibridge.service.admin.Overview;
import io.smoibridge.service.config.Configuration;
import io.smoibridge.service.consumer.RequestConsumer;
import io.smoibridge.service.context.PipelineContext;
import io.smoibridge.service.doubts.KeysInDoubt;
import io.smoibridge.service.doubts.LogReader;
import io.smoibridge.service.forwarding.FleetVersion;
import io.smoibridge.service.health.GroupPresence;
import io.smoibridge.service.health.PipelineHealth;
import io.smoibridge.service.kafka.Futures;
import io.smoibridge.service.ledger.CacheException;
import io.smoibridge.service.ledger.LedgerException;
import io.smoibridge.service.ledger.LedgerRestorer;
import io.smoibridge.service.ledger.RestoreProgress;
import io.smoibridge.service.ledger.cache.LedgerCache;
import io.smoibridge.service.metrics.BridgeMetrics;
import io.smoibridge.service.partition.KafkaPorts;
import io.smoibridge.service.smp.SmoiClientTransport;
import io.smoibridge.service.smp.Smp;
import io.smoibridge.service.time.PipelineThread;
import io.smoibridge.service.topics.SetupException;
import io.smoibridge.service.tracing.Tracing;
import io.smoibridge.service.tracing.TracingSetup;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Mono;

/** A running bridge: it joins the {@link BridgeCore} to real threads, Kafka and the SMP, tells its health, and stops it. Safe for any thread. */
public final class Bridge implements AutoCloseable {

    private static final Logger LOG = LoggerFactory.getLogger(Bridge.class);

    /** For each step of a stop that comes after the drain. */
    private static final Duration STEP = Duration.ofSeconds(3);

    /** Beyond any wait that a thread makes by design. */
    private static final Duration STUCK_AFTER = Duration.ofMinutes(2);

    /** So that a disk which takes 0.4 ms for a read still answers 10,000 retries a second. */
    private static final int DISK_THREADS = 4;

    private final Supplier<Configuration> settings;
    private final Duration drainTimeout;
    private final CloseStack parts;
    private final Disposable.Composite watches = Disposables.composite();
    private final CompletableFuture<Void> stopped = new CompletableFuture<>();
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
    private final AtomicBoolean abandoned = new AtomicBoolean();
    private final AtomicBoolean stopping = new AtomicBoolean();
    private final KafkaConnections kafka;
    private final PipelineContext context;
    private final RequestConsumer consumer;
    private final KafkaPorts ports;
    private final SmoiClient client;
    private final BridgeCore core;
    private final PipelineHealth health;
    private final GroupPresence presence;

    /** The pipeline thread's. */
    private @Nullable Configuration takenUp;

    /**
     * Waits for as long as Kafka is away; an interrupt ends the wait.
     *
     * @param settings gives the configuration in force, and is asked several times a second for the live settings
     * @throws SetupException if the promises could not be kept as things are set up
     */
    public static Bridge start(Supplier<Configuration> settings, BridgeMetrics metrics) {
        CloseStack opened = new CloseStack();
        try {
            Bridge bridge = new Bridge(settings, metrics, opened);
            bridge.watchMetrics(metrics);
            bridge.context.thread().execute(bridge::begin);
            return bridge;
        } catch (RuntimeException e) {
            opened.close();
            throw forOperator(e) instanceof SetupException setup ? setup : e;
        }
    }

    private Bridge(Supplier<Configuration> settings, BridgeMetrics metrics, CloseStack parts) {
        Configuration config = settings.get();
        Path stateDir = config.instance().stateDir();
        this.settings = settings;
        this.drainTimeout = config.instance().drainTimeout();
        this.parts = parts;
        String instance = config.cluster().kafka().groupId() + "-"
                + parts.keep(StateDir.open(stateDir)).instanceId();
        LedgerCache cache =
                parts.keep(new LedgerCache(stateDir, config.cluster().window()));
        kafka = new KafkaConnections(config.cluster(), stateDir, config.smpAddresses(), parts);
        cache.keepOnly(kafka.ledgerIds());

        Tracing tracing = parts.keep(new TracingSetup(System.getenv())
                .start(command -> settings.get().rules().catalogue().find(command) != null));
        EventLoopGroup eventLoop = SmoiClient.newEventLoop("smoi-pipeline");
        parts.onClose(() -> eventLoop.shutdownGracefully(0, 2, TimeUnit.SECONDS).syncUninterruptibly());
        PipelineThread thread = PipelineThread.on(eventLoop.next(), this::fail);
        context = new PipelineContext(thread, kafka.clock(), metrics, tracing);

        RestoreProgress restoring = new RestoreProgress(kafka.clock());
        consumer = kafka.consumer(FleetVersion.memberName(instance, config.ledger()), drainTimeout, thread);
        ports = kafka.ports(
                instance,
                consumer,
                source -> new LedgerRestorer(
                        source, cache, restoring, config.ledger().rules(), kafka.clock()),
                context);
        client = parts.keep(SmoiClient.start(settings.get().client(), eventLoop.next()));
        core = new BridgeCore(
                config,
                ports,
                new SmoiClientTransport(client, thread),
                kafka.clock(),
                diskThreads(),
                new SplittableRandom(new SecureRandom().nextLong()),
                context);
        health = new PipelineHealth(core.partitions());
        presence = new GroupPresence(
                new GroupMember(), ports.group(), config.cluster().requestTopics(), kafka.clock());
        cache.onFault(thread::fail);
        metrics.watchLedgers(core.standby()::followed, restoring::unreadOffsets, cache::indexBytes);
        LOG.info("Starting as {}", instance);
    }

    /** Each partition limits its own reads, and so the queue. */
    private Executor diskThreads() {
        ExecutorService threads = Executors.newFixedThreadPool(DISK_THREADS, task -> new Thread(task, "smoi-disk"));
        parts.onClose(threads::shutdown);
        return threads;
    }

    private void watchMetrics(BridgeMetrics metrics) {
        metrics.watchSmp(client);
        metrics.watchNotForwarding(core.forwarding()::partitionsNotForwarding);
        metrics.watchFlow(core.smp()::limit, () -> core.smp().sickness().isPresent());
        metrics.watchPaused(core.smp()::isPaused);
        metrics.watchUnsafeLedgers(() -> kafka.unsafeLedgers().size());
        metrics.watchBuffered(core::bufferedRecords);
        metrics.watchPartitions(health::ownedPartitions);
    }

    /** On the pipeline thread. */
    private void begin() {
        PipelineThread thread = context.thread();
        takeUpSettings();
        watches.addAll(List.of(
                kafka.watch(core.partitions(), ports.group(), context),
                client.notifications().subscribe(core::notified, thread::fail),
                client.status().doOnNext(health::smpChanged).subscribe(status -> core.capacityChanged(), thread::fail),
                health.awaitShare(
                                kafka.share(ports.member()),
                                () -> consumer.problem().isEmpty(),
                                thread.scheduler())
                        .subscribe(null, thread::fail),
                thread.every(PipelineHealth.SAMPLE_EVERY, health::sample),
                thread.every(Smp.TICK, this::takeUpSettings)));
        core.start(() -> watches.addAll(List.of(
                client.status().subscribe(status -> thread.execute(presence::joinIfWell), thread::fail),
                presence.look().subscribe(null, thread::fail),
                thread.every(GroupPresence.PAUSE, Mono.defer(presence::look)))));
    }

    @SuppressWarnings("ReferenceEquality") // Each reload makes a new one.
    private void takeUpSettings() {
        Configuration next = settings.get();
        if (next != takenUp) {
            takenUp = next;
            client.update(next.client().password(), next.rules().catalogue());
            context.metrics().label(next.rules());
            core.configure(next.rules(), next.flow());
        }
    }

    private static Throwable forOperator(Throwable error) {
        return error instanceof LedgerException || error instanceof SchemaNotRegisteredException
                ? new SetupException(requireNonNull(error.getMessage()), error)
                : error;
    }

    /** Has the pipeline take up the live settings now, and not at its next tick. */
    public void awaitSettings() {
        if (!stopping.get()) {
            Futures.completes(CompletableFuture.runAsync(this::takeUpSettings, context.thread()), STEP);
        }
    }

    public LogReader logReader() {
        return core.logReader();
    }

    /** A route with {@code refuse-keys-in-doubt} waits until a {@code DoubtFollower} has filled them in. */
    public KeysInDoubt keysInDoubt() {
        return core.keysInDoubt();
    }

    public Overview overview() {
        return core.overview(kafka.unsafeLedgers());
    }

    /** Empty when requests are being served. A paused bridge needs no SMP, so maintenance there holds up no rollout. */
    public List<String> whyNotReady() {
        if (stopping.get()) {
            return List.of("stopping");
        }
        boolean paused = core.smp().isPaused();
        Stream<String> outages = Stream.of(
                        kafka.clock().problem(),
                        presence.problem().or(consumer::problem),
                        ports.committer().problem(),
                        ports.formats().problem(),
                        kafka.problem(),
                        core.smp().sickness().filter(sick -> !paused),
                        core.forwarding().problem(),
                        core.share().problem())
                .flatMap(Optional::stream);
        Stream<String> lacking = health.problems(!paused).stream();
        return Stream.of(outages, core.ledgerProblems(), lacking)
                .flatMap(problems -> problems)
                .toList();
    }

    /** Empty unless a restart would help. An outage of Kafka or the SMP is no reason. */
    public List<String> whyNotLive() {
        return Stream.of(
                        health.watchdog(),
                        consumer.watchdog(),
                        ports.committer().watchdog())
                .flatMap(watchdog -> watchdog.stuck(STUCK_AFTER.plus(drainTimeout)).stream())
                .toList();
    }

    /** Completes once the bridge has stopped; exceptionally, where it had to stop by itself. */
    public CompletableFuture<Void> stopped() {
        return stopped.copy();
    }

    private void fail(Throwable error) {
        if (!(error instanceof SetupException || error instanceof CacheException)) {
            // At once, so that as little as possible is staged from a state that cannot be trusted.
            ports.committer().abandon();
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
        if (orderly && !Futures.completes(core.drain(), drainTimeout)) {
            LOG.warn("Gave up waiting after drain-timeout. Writes that are still open will end UNKNOWN.");
        }
        Futures.completes(core.halt(), STEP);
        CompletableFuture<Void> left = consumer.stop();
        Futures.completes(client.shutdown().toFuture(), STEP);
        if (orderly) {
            Futures.completes(core.flushNotifications(), STEP);
        }
        Futures.completes(left, STEP);
        context.thread().execute(watches::dispose);
        Futures.completes(core.close(), STEP);
        parts.close();
        LOG.info("Stopped");
    }

    private final class GroupMember implements GroupPresence.Member {
        @Override
        public String name() {
            return ports.member();
        }

        @Override
        public Smp.Health health() {
            return core.smp().health();
        }

        @Override
        public boolean isPaused() {
            return core.smp().isPaused();
        }

        @Override
        public boolean owns(TopicPartition partition) {
            return core.partitions().owns(partition);
        }

        @Override
        public void setPresent(boolean present) {
            if (present) {
                consumer.join(core.partitions(), context.thread()::fail);
            } else {
                consumer.leave();
            }
        }
    }
}
