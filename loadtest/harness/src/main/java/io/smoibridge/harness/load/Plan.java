package io.smoibridge.harness.load;

import java.time.Duration;

/**
 * The timing of a run.
 *
 * @param duration what is measured, after the warm-up
 * @param replyTimeout the run gives up when requests are unanswered and no reply has come for this long
 */
public record Plan(Pace pace, Duration warmUp, Duration duration, Duration replyTimeout) {
    public static final int MAX_REQUESTS = 2_000_000_000;

    private static final int MAX_SAMPLES = 600;

    public Plan(Pace pace, Duration warmUp, Duration duration) {
        this(pace, warmUp, duration, Duration.ofSeconds(30));
    }

    /** How many requests are due in all; 0 for flat out, which has no schedule. */
    public long scheduled() {
        return pace instanceof Pace.OpenLoop rates
                ? rates.count(warmUp.toMillis() / 1e3, duration.toMillis() / 1e3)
                : 0;
    }

    Duration total() {
        return warmUp.plus(duration);
    }

    /** A second, or more in a long run. */
    Duration sampleInterval() {
        return Duration.ofSeconds(1 + total().toSeconds() / MAX_SAMPLES);
    }
}
