package io.smoibridge.service.daemon;

import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.smoibridge.service.Bridge;
import io.smoibridge.service.admin.AdminServer;
import io.smoibridge.service.admin.Health;
import io.smoibridge.service.admin.Overview;
import io.smoibridge.service.config.Configuration;
import io.smoibridge.service.config.LiveConfig;
import io.smoibridge.service.doubts.DoubtFollower;
import io.smoibridge.service.kafka.KafkaErrors;
import io.smoibridge.service.ledger.cache.StateDisk;
import io.smoibridge.service.metrics.BridgeMetrics;
import io.smoibridge.service.metrics.ProcessMetrics;
import io.smoibridge.service.topics.SetupException;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The life of a running bridge, from the admin server's start to the exit code. The main thread steers. The start has
 * a thread of its own, because it waits for Kafka without end and must not keep a signal waiting.
 */
public final class Daemon {
    private static final Logger LOG = LoggerFactory.getLogger(Daemon.class);
    private static final int ABANDON_START_SECONDS = 3;

    private final LiveConfig settings;
    private final Configuration config;
    private final String version;
    private final CompletableFuture<Void> stopAsked = new CompletableFuture<>();
    private volatile @Nullable Bridge running;

    public Daemon(LiveConfig settings, String version) {
        this.version = version;
        this.settings = settings;
        this.config = settings.get();
    }

    /** Returns false if it has refused to start, or stopped on an error. */
    public boolean run() {
        Reloader reloader =
                new Reloader(settings, () -> Optional.ofNullable(running).ifPresent(Bridge::awaitSettings));
        Signals.onStop(() -> stopAsked.complete(null));
        Signals.onHangUp(reloader::ask);
        Thread.setDefaultUncaughtExceptionHandler((thread, error) -> LOG.error("{} died", thread.getName(), error));
        LOG.info(
                "SMOI Bridge {} is starting on Java {}",
                version,
                Runtime.version().feature());
        config.warnings().forEach(warning -> LOG.warn("{}", warning));

        PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
        ProcessMetrics.register(registry, version);
        BridgeMetrics metrics = new BridgeMetrics(registry, config.rules());
        metrics.watchHealth(() -> whyNotLive().isEmpty(), () -> whyNotReady().isEmpty());
        StateDisk disk = new StateDisk(config.instance().stateDir());
        metrics.watchDisk(disk::freeBytes, disk::cacheBytes);
        Health health = new Health(this::whyNotLive, this::whyNotReady, this::overview);
        reloader.start(metrics);
        try (reloader;
                AdminServer admin = AdminServer.start(config.instance().adminListen(), health, registry);
                DoubtFollower doubts = new DoubtFollower(
                        config.cluster(),
                        () -> settings.get().rules(),
                        () -> settings.get().settle(),
                        config.smpAddresses().size() > 1,
                        metrics)) {
            LOG.info("The status page, health and metrics are at {}", admin.url());
            metrics.watchOpenDoubts(doubts::count);
            runUntilStopped(metrics, doubts);
            return true;
        } catch (IOException e) {
            LOG.error("{}", e.getMessage());
        } catch (CompletionException e) {
            report(e.getCause());
        }
        return false;
    }

    private void runUntilStopped(BridgeMetrics metrics, DoubtFollower doubts) {
        Bridge bridge = start(metrics);
        if (bridge == null) {
            LOG.info("Stopped before the start was complete");
        } else {
            serve(bridge, doubts);
        }
    }

    /** Null if a signal came first. */
    private @Nullable Bridge start(BridgeMetrics metrics) {
        ExecutorService starter = Executors.newSingleThreadExecutor(task -> new Thread(task, "smoi-start"));
        CompletableFuture<@Nullable Bridge> started =
                CompletableFuture.supplyAsync(() -> Bridge.start(settings, metrics), starter);
        CompletableFuture.anyOf(started, stopAsked)
                .exceptionally(failure -> null)
                .join();
        starter.shutdownNow();
        if (!stopAsked.isDone()) {
            return started.join();
        }
        // A start that was nearly done may have claimed writes already, and then it has to drain.
        return started.exceptionally(interrupted -> null)
                .completeOnTimeout(null, ABANDON_START_SECONDS, TimeUnit.SECONDS)
                .join();
    }

    private void serve(Bridge bridge, DoubtFollower doubts) {
        try (bridge) {
            running = bridge;
            doubts.follow(bridge.logReader(), bridge.keysInDoubt());
            CompletableFuture.anyOf(bridge.stopped(), stopAsked).join();
            doubts.close();
        }
        // The drain itself may have failed.
        bridge.stopped().join();
    }

    private Overview overview() {
        Bridge bridge = running;
        return bridge == null ? Overview.NONE : bridge.overview();
    }

    private List<String> whyNotLive() {
        Bridge bridge = running;
        return bridge == null || stopAsked.isDone() ? List.of() : bridge.whyNotLive();
    }

    private List<String> whyNotReady() {
        Bridge bridge = running;
        if (stopAsked.isDone()) {
            return List.of("Stopping");
        }
        return bridge == null
                ? List.of("Starting: waiting for Kafka at "
                        + config.cluster().kafka().bootstrapServers())
                : bridge.whyNotReady();
    }

    private void report(@Nullable Throwable failure) {
        if (failure instanceof SetupException) {
            String.valueOf(failure.getMessage()).lines().forEach(line -> LOG.error("{}", line));
        } else if (failure instanceof KafkaException && running == null) {
            LOG.debug("The start failed", failure);
            LOG.error("{}", KafkaErrors.explain(failure, config.cluster().kafka()));
        } else {
            LOG.error("Stopped on an error", failure);
        }
    }
}
