package io.smoibridge.service.request.admission;

import java.time.Duration;
import java.util.stream.LongStream;

/** The sum of what was added in the last period, to a sixtieth of it. Times are in milliseconds from 0. For one thread. */
final class SlidingSum {
    private static final int STEPS = 60;

    private final long[] steps = new long[STEPS + 1];
    private final long stepMillis;
    private long step;
    private long sum;

    SlidingSum(Duration period) {
        stepMillis = (period.toMillis() + STEPS - 1) / STEPS;
    }

    void add(long amount, long now) {
        sum = CapTracker.plus(get(now), amount);
        int slot = (int) (step % steps.length);
        steps[slot] = CapTracker.plus(steps[slot], amount);
    }

    long get(long now) {
        long current = now / stepMillis;
        if (current > step) {
            for (long passed = Math.max(step, current - steps.length) + 1; passed <= current; passed++) {
                steps[(int) (passed % steps.length)] = 0;
            }
            step = current;
            sum = LongStream.of(steps).reduce(0, CapTracker::plus);
        }
        return sum;
    }
}
