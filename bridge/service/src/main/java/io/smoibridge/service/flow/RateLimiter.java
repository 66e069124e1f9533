package io.smoibridge.service.flow;

import io.smoibridge.service.time.PipelineThread;
import io.smoibridge.service.time.Time;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/**
 * Keeps to {@code max-rate}. Permits are spaced evenly. But writes leave in bunches when their claims commit, so a permit
 * is also refused while the sends of the last second and the permits not yet used add up to the rate. Owned by the pipeline
 * thread.
 */
public final class RateLimiter {

    /** Time that went unused is saved up to this long, which smooths over a coarse timer and allows no real burst. */
    private static final long SAVED_NANOS = TimeUnit.MILLISECONDS.toNanos(20);

    private static final long BUCKET_NANOS = TimeUnit.MILLISECONDS.toNanos(5);

    /** A second, the bucket that is filling, and 20 ms for a command that is held up on its way to the SMP. */
    private static final int BUCKETS = 205;

    private final int maxRate;
    private final long nanosApart;
    private final PipelineThread thread;
    private final Time time;
    private final long origin;
    private final int[] sends = new int[BUCKETS];
    private long bucket;
    private int recent;
    private int unused;
    private long nextAt;
    private boolean timerSet;

    /** @param maxRate commands a second, or 0 for no limit */
    public RateLimiter(int maxRate, PipelineThread thread, Time time) {
        this.maxRate = maxRate;
        this.nanosApart = maxRate == 0 ? 0 : TimeUnit.SECONDS.toNanos(1) / maxRate;
        this.thread = thread;
        this.time = time;
        this.origin = time.nanoTime();
        this.nextAt = origin;
    }

    /** After a refusal, {@code tryAgain} runs when the next command may be due. Each success needs a {@link #settle}. */
    boolean tryAcquire(Runnable tryAgain) {
        if (maxRate == 0) {
            return true;
        }
        long now = time.nanoTime();
        advance(now);
        long early = nextAt - now;
        if (early <= 0 && recent + unused < maxRate) {
            nextAt = now + Math.max(early, -SAVED_NANOS) + nanosApart;
            unused++;
            return true;
        }
        if (!timerSet) {
            timerSet = true;
            thread.after(Duration.ofNanos(early > 0 ? early : BUCKET_NANOS), () -> {
                timerSet = false;
                tryAgain.run();
            });
        }
        return false;
    }

    /** The permit's command is being sent, or never will be. */
    void settle(boolean sent) {
        if (maxRate != 0) {
            unused--;
            if (sent) {
                advance(time.nanoTime());
                sends[(int) (bucket % BUCKETS)]++;
                recent++;
            }
        }
    }

    private void advance(long now) {
        long current = (now - origin) / BUCKET_NANOS;
        for (long passed = Math.max(bucket, current - BUCKETS) + 1; passed <= current; passed++) {
            recent -= sends[(int) (passed % BUCKETS)];
            sends[(int) (passed % BUCKETS)] = 0;
        }
        bucket = current;
    }
}
