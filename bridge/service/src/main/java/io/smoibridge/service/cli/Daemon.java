package io.smoibridge.service.cli;

import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.smoibridge.service.Bridge;
import io.smoibridge.service.config.BridgeConfig;
import io.smoibridge.service.config.LiveConfig;
import io.smoibridge.service.doubts.DoubtFollower;
import io.smoibridge.service.kafka.KafkaErrors;
import io.smoibridge.service.ledger.cache.StateDisk;
import io.smoibridge.service.ops.admin.AdminServer;
import io.smoibridge.service.ops.admin.Health;
import io.smoibridge.service.ops.metrics.BridgeMetrics;
import io.smoibridge.service.ops.metrics.ProcessMetrics;
import io.smoibridge.service.topics.SetupException;
import java.io.IOException;
import java.util.List;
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
final class Daemon {
    private static final Logger LOG = LoggerFactory.getLogger(Daemon.class);
    private static final int ABANDON_START_SECONDS = 3;

    private final LiveConfig settings;
    private final BridgeConfig config;
    private final CompletableFuture<Void> stopAsked = new CompletableFuture<>();
    private volatile @Nullable Bridge running;

    Daemon(LiveConfig settings) {
        this.settings = settings;
        this.config = settings.get();
    }

    int run() {
        Reloader reloader = new Reloader(settings);
        Signals.onStop(() -> stopAsked.complete(null));
        Signals.onHangUp(reloader::ask);
        Thread.setDefaultUncaughtExceptionHandler((thread, error) -> LOG.error("{} died", thread.getName(), error));
        LOG.info(
                "SMOI Bridge {} is starting on Java {}",
                Main.VERSION,
                Runtime.version().feature());
        config.warnings().forEach(warning -> LOG.warn("{}", warning));

        PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
        ProcessMetrics.register(registry, Main.VERSION);
        BridgeMetrics metrics = new BridgeMetrics(registry, config);
        metrics.watchHealth(() -> whyNotLive().isEmpty(), () -> whyNotReady().isEmpty());
        StateDisk disk = new StateDisk(config.stateDir());
        metrics.watchDisk(disk::freeBytes, disk::cacheBytes);
        Health health = new Health(this::whyNotLive, this::whyNotReady);
        reloader.start(metrics);
        try (reloader;
                AdminServer admin = AdminServer.start(config.adminListen(), health, registry);
                DoubtFollower doubts = new DoubtFollower(settings, metrics)) {
            LOG.info("The status page, health and metrics are at {}", admin.url());
            metrics.watchOpenDoubts(doubts::count);
            runUntilStopped(metrics, doubts);
            return ExitCode.OK;
        } catch (IOException e) {
            LOG.error("{}", e.getMessage());
        } catch (CompletionException e) {
            report(e.getCause());
        }
        return ExitCode.FAILURE;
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
            doubts.follow(bridge.logReader());
            CompletableFuture.anyOf(bridge.stopped(), stopAsked).join();
            doubts.close();
        }
        // The drain itself may have failed.
        bridge.stopped().join();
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
                ? List.of("Starting: waiting for Kafka at " + config.kafka().bootstrapServers())
                : bridge.whyNotReady();
    }

    private void report(@Nullable Throwable failure) {
        if (failure instanceof SetupException) {
            String.valueOf(failure.getMessage()).lines().forEach(line -> LOG.error("{}", line));
        } else if (failure instanceof KafkaException && running == null) {
            LOG.debug("The start failed", failure);
            LOG.error("{}", KafkaErrors.explain(failure, config.kafka()));
        } else {
            LOG.error("Stopped on an error", failure);
        }
    }
}
