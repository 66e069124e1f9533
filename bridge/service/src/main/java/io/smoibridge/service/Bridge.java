package io.smoibridge.service;

import static java.util.Objects.requireNonNull;

import io.smoibridge.schemas.registry.SchemaNotRegisteredException;
import io.smoibridge.service.config.BridgeConfig;
import io.smoibridge.service.doubts.LogReader;
import io.smoibridge.service.kafka.Futures;
import io.smoibridge.service.ledger.CacheException;
import io.smoibridge.service.ledger.LedgerException;
import io.smoibridge.service.ops.metrics.BridgeMetrics;
import io.smoibridge.service.time.Time;
import io.smoibridge.service.topics.SetupException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A running bridge: its health, and how it stops. {@link Assembly} has its parts. Safe for any thread. */
public final class Bridge implements AutoCloseable {

    private static final Logger LOG = LoggerFactory.getLogger(Bridge.class);

    /** For each step of a stop that comes after the drain. */
    private static final Duration STEP = Duration.ofSeconds(3);

    /** Beyond any wait that a thread makes by design. */
    private static final Duration STUCK_AFTER = Duration.ofMinutes(2);

    private final BridgeConfig config;
    private final CompletableFuture<Void> stopped = new CompletableFuture<>();
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
    private final AtomicBoolean abandoned = new AtomicBoolean();
    private final AtomicBoolean stopping = new AtomicBoolean();
    private final Assembly assembly;

    /**
     * Waits for as long as Kafka is away; an interrupt ends the wait.
     *
     * @param settings gives the configuration in force, and is asked several times a second for the live settings
     * @throws SetupException if the promises could not be kept as things are set up
     */
    public static Bridge start(Supplier<BridgeConfig> settings, BridgeMetrics metrics) {
        Parts opened = new Parts();
        try {
            Bridge bridge = new Bridge(settings, metrics, opened);
            bridge.assembly.start();
            return bridge;
        } catch (RuntimeException e) {
            opened.close();
            throw forOperator(e) instanceof SetupException setup ? setup : e;
        }
    }

    private Bridge(Supplier<BridgeConfig> settings, BridgeMetrics metrics, Parts opened) {
        this.config = settings.get();
        this.assembly = new Assembly(settings, metrics, Time.SYSTEM, opened, this::fail);
    }

    private static Throwable forOperator(Throwable error) {
        return error instanceof LedgerException || error instanceof SchemaNotRegisteredException
                ? new SetupException(requireNonNull(error.getMessage()), error)
                : error;
    }

    public LogReader logReader() {
        return assembly.pipeline.logReader();
    }

    /** Empty when requests are being served. A paused bridge needs no SMP, so maintenance there holds up no rollout. */
    public List<String> whyNotReady() {
        if (stopping.get()) {
            return List.of("stopping");
        }
        boolean paused = assembly.pipeline.isPaused();
        Stream<String> outages = Stream.of(
                        assembly.clock.problem(),
                        assembly.consumer.problem(),
                        assembly.committer.problem(),
                        assembly.formats.problem(),
                        assembly.topicWatch.problem(),
                        assembly.pipeline.sickSmp().filter(sick -> !paused),
                        assembly.pipeline.blockedForwarding())
                .flatMap(Optional::stream);
        Stream<String> lacking = assembly.health.problems(!paused).stream();
        return Stream.of(outages, assembly.pipeline.ledgerProblems(), lacking)
                .flatMap(problems -> problems)
                .toList();
    }

    /** Empty unless a restart would help. An outage of Kafka or the SMP is no reason. */
    public List<String> whyNotLive() {
        return Stream.of(assembly.health.watchdog(), assembly.consumer.watchdog(), assembly.committer.watchdog())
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
            assembly.committer.abandon();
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
        if (orderly && !Futures.completes(assembly.pipeline.drain(), config.drainTimeout())) {
            LOG.warn("Gave up waiting after drain-timeout. Writes that are still open will end UNKNOWN.");
        }
        Futures.completes(assembly.pipeline.halt(), STEP);
        CompletableFuture<Void> left = assembly.consumer.stop();
        Futures.completes(assembly.client.shutdown().toFuture(), STEP);
        if (orderly) {
            Futures.completes(assembly.pipeline.flushNotifications(), STEP);
        }
        Futures.completes(left, STEP);
        assembly.stopWatching();
        Futures.completes(assembly.pipeline.close(), STEP);
        assembly.close();
        LOG.info("Stopped");
    }
}
