package io.smoibridge.service.smp;

import java.util.BitSet;

/**
 * Finds failures that were sent one after another. The order of sending counts, not that of the outcomes: a closed session
 * answers at once, while the successes that were sent before it are still coming in.
 */
final class FailureRuns {

    /** A failure that comes after so many later sends is a stray one. */
    private static final int REMEMBERED = 1 << 16;

    private final BitSet failed = new BitSet(REMEMBERED);
    private long next;

    /** Returns the number of this send. */
    long sent() {
        failed.clear(place(next));
        return next++;
    }

    /** Returns the length of the run that this failure is part of, counted up to {@code most}. */
    int failed(long number, int most) {
        if (next - number > REMEMBERED - most) {
            return 1;
        }
        failed.set(place(number));
        int length = 1;
        for (long before = number - 1; length < most && before >= 0 && failed.get(place(before)); before--) {
            length++;
        }
        for (long after = number + 1; length < most && after < next && failed.get(place(after)); after++) {
            length++;
        }
        return length;
    }

    /** What was sent until now is part of no run. */
    void forget() {
        failed.clear();
    }

    private static int place(long number) {
        return (int) (number % REMEMBERED);
    }
}
