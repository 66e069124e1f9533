package io.smoibridge.service.smp;

import io.smoibridge.service.time.PipelineThread;
import io.smoibridge.service.time.Time;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/**
 * Keeps to a {@code max-rate}. Permits are spaced evenly. But writes leave in bunches when their claims commit, so a permit
 * is also refused while the sends of the last second and the permits not yet used add up to the rate. Owned by the pipeline
 * thread.
 */
final class RateLimiter {

    /** Time that went unused is saved up to this long, which smooths over a coarse timer and allows no real burst. */
    private static final long SAVED_NANOS = TimeUnit.MILLISECONDS.toNanos(20);

    private static final long BUCKET_NANOS = TimeUnit.MILLISECONDS.toNanos(5);

    /** A second, the bucket that is filling, and 20 ms for a command that is held up on its way to the SMP. */
    private static final int BUCKETS = 205;

    /** One in so many of a second's commands is kept from those who yield. */
    private static final int RESERVE = 50;

    private final Runnable tryAgain;
    private final PipelineThread thread;
    private final Time time;
    private final long origin;
    private final int[] sends = new int[BUCKETS];
    private int maxRate;
    private long nanosApart;
    private long bucket;
    private int recent;
    private int unused;
    private long nextAt;
    private long lookedAt;
    private boolean timerSet;

    /** It starts without a limit. After a refusal, {@code tryAgain} runs when the next command may be due. */
    RateLimiter(Runnable tryAgain, PipelineThread thread, Time time) {
        this.tryAgain = tryAgain;
        this.thread = thread;
        this.time = time;
        this.origin = time.nanoTime();
        this.nextAt = origin;
        this.lookedAt = origin;
    }

    /** Takes commands a second, or 0 for no limit. */
    void setRate(int perSecond) {
        maxRate = perSecond;
        nanosApart = perSecond == 0 ? 0 : TimeUnit.SECONDS.toNanos(1) / perSecond;
        nextAt = Math.min(nextAt, lookedAt + nanosApart);
    }

    /** One who {@code yields} stops short of a full second, so that the next of a higher route need not wait it out. */
    boolean isDue(boolean yields) {
        if (maxRate == 0) {
            return true;
        }
        lookedAt = time.nanoTime();
        advance(lookedAt);
        long early = nextAt - lookedAt;
        if (early <= 0 && recent + unused < maxRate - (yields ? maxRate / RESERVE : 0)) {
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

    /** Call it once {@link #isDue} has said so, and {@link #settle} later. */
    void acquire() {
        unused++;
        if (maxRate != 0) {
            nextAt = lookedAt + Math.max(nextAt - lookedAt, -SAVED_NANOS) + nanosApart;
        }
    }

    /** The permit's command is being sent, or never will be. */
    void settle(boolean sent) {
        unused--;
        if (sent && maxRate != 0) {
            advance(time.nanoTime());
            sends[(int) (bucket % BUCKETS)]++;
            recent++;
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
