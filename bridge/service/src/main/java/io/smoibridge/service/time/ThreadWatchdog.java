package io.smoibridge.service.time;

import java.time.Duration;
import java.util.Optional;

/** A thread's sign of life. The thread beats at each turn of its loop, also while Kafka or the SMP is away. */
public final class ThreadWatchdog {

    private final String name;
    private volatile long lastBeat = System.nanoTime();
    private volatile boolean resting;

    public ThreadWatchdog(String name) {
        this.name = name;
    }

    public void beat() {
        lastBeat = System.nanoTime();
        resting = false;
    }

    /** The thread has no work, and may stay silent until its next beat. */
    public void rest() {
        resting = true;
    }

    public Optional<String> stuck(Duration patience) {
        if (resting) {
            return Optional.empty();
        }
        Duration silence = Duration.ofNanos(System.nanoTime() - lastBeat);
        return silence.compareTo(patience) > 0
                ? Optional.of("the " + name + " thread has been stuck for " + silence.toSeconds() + " s")
                : Optional.empty();
    }
}
