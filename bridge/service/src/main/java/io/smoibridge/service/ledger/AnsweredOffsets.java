package io.smoibridge.service.ledger;

import java.util.Arrays;

/**
 * The offsets of a partition that need no more service. Keys overtake each other, so these are all offsets below some
 * point and a number of ranges above it.
 */
public final class AnsweredOffsets {

    /** Ascending, and odd in number: answered below [0], from [1] to below [2], from [3] to below [4], and so on. */
    private final long[] bounds;

    private AnsweredOffsets(long[] bounds) {
        this.bounds = bounds;
    }

    public static AnsweredOffsets below(long offset) {
        return new AnsweredOffsets(new long[] {offset});
    }

    public static AnsweredOffsets ofBounds(long[] bounds) {
        return new AnsweredOffsets(bounds.clone());
    }

    public long[] bounds() {
        return bounds.clone();
    }

    /** Where reading starts again, and what the group commits. */
    public long firstOpen() {
        return bounds[0];
    }

    public boolean contains(long offset) {
        int found = Arrays.binarySearch(bounds, offset);
        int boundsUpToOffset = found >= 0 ? found + 1 : -found - 1;
        return boundsUpToOffset % 2 == 0;
    }

    /** The same below that offset, and nothing from there on. */
    public AnsweredOffsets cutAt(long offset) {
        Builder kept = new Builder();
        for (int i = 0; i < bounds.length; i += 2) {
            kept.add(i == 0 ? 0 : bounds[i - 1], Math.min(offset, bounds[i]));
        }
        return kept.build();
    }

    /** How many offsets of that range are not answered. */
    public long countOpen(long from, long to) {
        long open = Math.max(0, to - from);
        for (int i = 0; i < bounds.length; i += 2) {
            open -= Math.max(0, Math.min(to, bounds[i]) - Math.max(from, i == 0 ? 0 : bounds[i - 1]));
        }
        return open;
    }

    public void addFrom(long offset, Builder builder) {
        for (int i = 0; i < bounds.length; i += 2) {
            builder.add(i == 0 ? offset : Math.max(offset, bounds[i - 1]), bounds[i]);
        }
    }

    /** Takes ranges in ascending order, and joins those that touch. */
    public static final class Builder {
        private long[] bounds = new long[15];
        private int size = 1;

        public void add(long from, long to) {
            if (from >= to) {
                return;
            }
            if (from > bounds[size - 1]) {
                if (size == bounds.length) {
                    bounds = Arrays.copyOf(bounds, size * 2 + 1);
                }
                bounds[size] = from;
                size += 2;
            }
            bounds[size - 1] = to;
        }

        public AnsweredOffsets build() {
            return new AnsweredOffsets(Arrays.copyOf(bounds, size));
        }
    }
}
