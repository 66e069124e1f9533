package io.smoibridge.service.ledger;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What one partition knows of where keys are at home. A key has a home for each number of partitions that the topic has
 * had, and a request passes through them from the oldest that still matters to the newest.
 *
 * @param base the count whose homes a request visits first. No earlier home holds a write that can still be retried.
 * @param counts every partition count that this partition has seen, ascending
 * @param since when it saw the last of them, in epoch milliseconds. From then on it has run no write whose home under
 *     that count is elsewhere.
 */
public record Homes(int base, List<Integer> counts, long since) {

    public Homes {
        counts = List.copyOf(counts);
    }

    public static Homes startingAt(int base, int count, long now) {
        return new Homes(base, List.of(Math.max(base, count)), now);
    }

    /** Every home that either knows of. */
    static @Nullable Homes union(@Nullable Homes one, @Nullable Homes other) {
        if (one == null || other == null) {
            return one == null ? other : one;
        }
        return new Homes(
                Math.min(one.base, other.base),
                Stream.concat(one.counts.stream(), other.counts.stream())
                        .distinct()
                        .sorted()
                        .toList(),
                Math.max(one.since, other.since));
    }

    public int latest() {
        return counts.get(counts.size() - 1);
    }

    /** The count that follows, or 0 if this partition knows of none. */
    public int after(int count) {
        for (int i = 0; i < counts.size(); i++) {
            if (counts.get(i) > count) {
                return counts.get(i);
            }
        }
        return 0;
    }

    public Homes grownTo(int count, long now) {
        return count <= latest()
                ? this
                : new Homes(
                        base, Stream.concat(counts.stream(), Stream.of(count)).toList(), now);
    }

    public boolean isSettled() {
        return base == latest();
    }

    public Homes settled() {
        return new Homes(latest(), counts, since);
    }
}
