package io.smoibridge.service.flow;

import io.smoibridge.service.time.PipelineThread;
import io.smoibridge.service.time.Time;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** Spaces commands evenly, at {@code max-rate}. Owned by the pipeline thread. */
public final class RateLimiter {

    /** Time that went unused is saved up to this long, which smooths over a coarse timer and allows no real burst. */
    private static final long SAVED_NANOS = TimeUnit.MILLISECONDS.toNanos(20);

    private final long nanosApart;
    private final PipelineThread thread;
    private final Time time;
    private long nextAt;
    private boolean timerSet;

    /** @param maxRate commands a second, or 0 for no limit */
    public RateLimiter(int maxRate, PipelineThread thread, Time time) {
        this.nanosApart = maxRate == 0 ? 0 : TimeUnit.SECONDS.toNanos(1) / maxRate;
        this.thread = thread;
        this.time = time;
        this.nextAt = time.nanoTime();
    }

    /** After a refusal, {@code tryAgain} runs when the next command is due. */
    boolean tryAcquire(Runnable tryAgain) {
        if (nanosApart == 0) {
            return true;
        }
        long now = time.nanoTime();
        long early = nextAt - now;
        if (early <= 0) {
            nextAt = now + Math.max(early, -SAVED_NANOS) + nanosApart;
            return true;
        }
        if (!timerSet) {
            timerSet = true;
            thread.after(Duration.ofNanos(early), () -> {
                timerSet = false;
                tryAgain.run();
            });
        }
        return false;
    }
}
