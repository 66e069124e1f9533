package io.smoibridge.service.daemon;

import io.smoibridge.service.config.ConfigException;
import io.smoibridge.service.config.LiveConfig;
import io.smoibridge.service.logging.Logging;
import io.smoibridge.service.metrics.BridgeMetrics;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reloads the configuration when its files change or SIGHUP asks, on a thread of its own, and reports what came of it. */
final class Reloader implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Reloader.class);

    /** Looking works on every file system and through every link, which cannot be said of change events. */
    private static final Duration LOOK_EVERY = Duration.ofSeconds(1);

    private final Semaphore asked = new Semaphore(0);
    private final Thread thread = new Thread(this::run, "smoi-reload");
    private final LiveConfig settings;
    private final Runnable putInForce;
    private volatile boolean failed;
    private volatile boolean restartNeeded;

    /** @param putInForce returns once requests are judged by the new settings, so that the log never says so too early */
    Reloader(LiveConfig settings, Runnable putInForce) {
        this.putInForce = putInForce;
        this.settings = settings;
        thread.setDaemon(true);
    }

    void start(BridgeMetrics metrics) {
        metrics.watchReloads(() -> failed, () -> restartNeeded);
        thread.start();
    }

    /** For any thread. */
    void ask() {
        asked.release();
    }

    @Override
    public void close() {
        thread.interrupt();
    }

    private void run() {
        try {
            while (true) {
                if (asked.tryAcquire(LOOK_EVERY.toMillis(), TimeUnit.MILLISECONDS) || settings.look()) {
                    reload();
                }
            }
        } catch (InterruptedException e) {
            LOG.debug("The configuration is no longer watched");
        }
    }

    private void reload() {
        try {
            settings.reload().ifPresent(this::report);
        } catch (ConfigException e) {
            LOG.error("The changed configuration is refused, and the bridge goes on with the settings that it had");
            e.problems().forEach(problem -> LOG.error("{}", problem));
            failed = true;
        } catch (RuntimeException e) {
            LOG.error("The configuration could not be read again", e);
            failed = true;
        }
    }

    private void report(LiveConfig.Changes changes) {
        putInForce.run();
        Logging.setLevels(settings.get().log());
        LOG.info(
                "Reloaded the configuration. Taken up: {}",
                changes.takenUp().isEmpty() ? "no change" : String.join(", ", changes.takenUp()));
        settings.get().warnings().forEach(warning -> LOG.warn("{}", warning));
        if (!changes.needRestart().isEmpty()) {
            LOG.warn("These changes need a restart: {}", String.join(", ", changes.needRestart()));
        }
        restartNeeded = !changes.needRestart().isEmpty();
        failed = false;
    }
}
