package io.smoibridge.service.request.admission;

import io.smoibridge.service.config.Cap;

/**
 * How much each key has been sent in its period, which begins with its first write. It holds half a million keys in 16 MB. Where there is no room, it forgets the key that is
 * furthest from its cap, so a count is never too high and a runaway is the last to go. Owned by the pipeline thread.
 */
final class KeyCounts {
    private static final int SLOTS = 1 << 19;
    private static final int WAYS = 8;

    private final long[] names = new long[SLOTS];
    private final long[] ends = new long[SLOTS];
    private final long[] sums = new long[SLOTS];
    private final int[] writes = new int[SLOTS];

    /** The part of its nearer cap that each key has used. */
    private final float[] used = new float[SLOTS];

    /** Whether a further write would pass one of the key's caps. {@code now} is in milliseconds, by a clock that never jumps and starts at 0. */
    boolean wouldPass(long name, Cap cap, long amount, long now) {
        int slot = find(name, now);
        return (slot < 0 ? 0 : writes[slot]) >= cap.keyWrites() || amount > cap.keySum() - (slot < 0 ? 0 : sums[slot]);
    }

    void add(long name, Cap cap, long amount, long now) {
        int slot = find(name, now);
        if (slot < 0) {
            slot = leastWorthKeeping(name, now);
            names[slot] = name;
            ends[slot] = now + cap.period().toMillis();
            sums[slot] = 0;
            writes[slot] = 0;
        }
        writes[slot]++;
        sums[slot] = CapTracker.plus(sums[slot], amount);
        used[slot] = Math.max((float) writes[slot] / cap.keyWrites(), (float) sums[slot] / cap.keySum());
    }

    private int find(long name, long now) {
        for (int slot = firstSlot(name), end = slot + WAYS; slot < end; slot++) {
            if (names[slot] == name && now < ends[slot]) {
                return slot;
            }
        }
        return -1;
    }

    private int leastWorthKeeping(long name, long now) {
        int least = firstSlot(name);
        for (int slot = least, end = slot + WAYS; slot < end; slot++) {
            if (now >= ends[slot]) {
                return slot;
            }
            if (used[slot] < used[least] || (used[slot] == used[least] && ends[slot] < ends[least])) {
                least = slot;
            }
        }
        return least;
    }

    private static int firstSlot(long name) {
        return (int) (name >>> Integer.SIZE) & (SLOTS - WAYS);
    }
}
