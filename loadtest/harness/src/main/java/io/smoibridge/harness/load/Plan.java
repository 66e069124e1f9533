package io.smoibridge.harness.load;

import java.time.Duration;

/**
 * The timing of a run.
 *
 * @param duration what is measured, after the warm-up
 * @param replyTimeout the run gives up when requests are unanswered and no reply has come for this long
 */
public record Plan(Pace pace, Duration warmUp, Duration duration, Duration replyTimeout) {
    private static final int MAX_SAMPLES = 600;

    public Plan(Pace pace, Duration warmUp, Duration duration) {
        this(pace, warmUp, duration, Duration.ofSeconds(30));
    }

    Duration total() {
        return warmUp.plus(duration);
    }

    /** A second, or more in a long run. */
    Duration sampleInterval() {
        return Duration.ofSeconds(1 + total().toSeconds() / MAX_SAMPLES);
    }
}
