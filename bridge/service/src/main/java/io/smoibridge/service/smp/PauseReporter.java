package io.smoibridge.service.smp;

import io.smoibridge.service.time.Time;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs a pause: its start, when the SMP is left alone, reminders, and its end. Owned by the pipeline thread. */
final class PauseReporter {
    private static final Logger LOG = LoggerFactory.getLogger(PauseReporter.class);
    private static final Duration LONGEST_SILENCE = Duration.ofMinutes(10);

    private final Duration window;
    private final Duration remindEvery;
    private final Time time;
    private boolean paused;
    private boolean quiet;
    private long since;
    private long reminders;

    PauseReporter(Duration dedupWindow, Time time) {
        this.window = dedupWindow;
        this.remindEvery = Collections.min(List.of(LONGEST_SILENCE, dedupWindow.dividedBy(4)));
        this.time = time;
    }

    /** Call it several times a second. */
    void observe(boolean pausedNow, int inFlight) {
        if (pausedNow && !paused) {
            since = time.nanoTime();
            quiet = false;
            reminders = 0;
            LOG.info("Paused. Commands in flight finish, and requests wait in Kafka.");
        } else if (paused && !pausedNow) {
            LOG.info("Resumed after {} s", length().toSeconds());
        }
        paused = pausedNow;
        if (paused && !quiet && inFlight == 0) {
            quiet = true;
            LOG.info("No command of this instance is in flight any more");
        }
        if (paused && length().dividedBy(remindEvery) > reminders) {
            reminders = length().dividedBy(remindEvery);
            LOG.warn(
                    "Paused for {} s now. A write that waits for longer than dedup-window ({} s) is refused as TOO_OLD.",
                    length().toSeconds(),
                    window.toSeconds());
        }
    }

    private Duration length() {
        return Duration.ofNanos(time.nanoTime() - since);
    }
}
