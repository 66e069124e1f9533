package io.smoibridge.service.request.admission;

import io.smoibridge.codec.mml.Command;
import io.smoibridge.codec.mml.Value;
import io.smoibridge.service.config.Cap;
import io.smoibridge.service.config.GuardedKeys;
import io.smoibridge.service.config.Route;
import io.smoibridge.service.forwarding.RecordKeys;
import io.smoibridge.service.reply.ErrorCode;
import io.smoibridge.service.reply.Refusal;
import io.smoibridge.service.time.Time;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Counts this instance's writes against their routes' caps. The counts live in memory: they outlast a reload, but do not follow a partition to another instance.
 * A write counts by the size of its amount, a debit too, and whatever the SMP makes of it. Owned by the pipeline thread.
 */
public final class CapTracker {
    /** What stays the same when a cap's limits are changed. */
    private record Meter(
            String route, String command, @Nullable String amount, Duration period) {
        Meter(Route route, Cap cap) {
            this(route.requests(), cap.command(), cap.amount(), cap.period());
        }
    }

    /** The partitions of a route that this instance owns, out of so many. */
    public record Share(Set<Integer> owned, int of) {}

    /** What one write adds to the counts. */
    public final class Charge {
        private final Route route;
        private final int partition;
        private final List<Cap> caps;
        private final long[] names;
        private final long[] amounts;
        private boolean counted;

        private Charge(Route route, int partition, List<Cap> caps) {
            this.route = route;
            this.partition = partition;
            this.caps = caps;
            this.names = new long[caps.size()];
            this.amounts = new long[caps.size()];
        }

        /** Only the first call counts, since a write that certainly did not run is sent again. */
        void count() {
            for (int i = 0; i < caps.size() && !counted; i++) {
                add(route, partition, caps.get(i), names[i], amounts[i]);
            }
            counted = true;
        }
    }

    private final Map<Meter, Map<Integer, SlidingSum>> sums = new HashMap<>();
    private final Map<String, Share> shares = new HashMap<>();
    private final Time time;
    private final long origin;
    private @Nullable KeyCounts keys;
    private Runnable onPassed = () -> {};

    public CapTracker(Time time) {
        this.time = time;
        this.origin = time.nanoTime();
    }

    /** The listener runs when a write has taken a route past its sum. */
    public void onPassed(Runnable listener) {
        onPassed = listener;
    }

    public void setShare(Route route, Share share) {
        shares.put(route.requests(), share);
    }

    /** The cap whose {@code route-sum} this instance has passed its share of, if any. */
    public Optional<Cap> passed(Route route) {
        return route.caps().stream().filter(cap -> isPassed(route, cap)).findFirst();
    }

    /** Null if the command has no cap. Throws a {@link Refusal} if the write would pass one. */
    @Nullable
    Charge check(Route route, int partition, byte[] key, Command command) {
        List<Cap> caps = route.caps().isEmpty()
                ? List.of()
                : route.caps().stream()
                        .filter(cap -> cap.command().equals(command.name()))
                        .toList();
        if (caps.isEmpty()) {
            return null;
        }
        Charge charge = new Charge(route, partition, caps);
        String plainKey = GuardedKeys.plain(RecordKeys.text(key));
        long subscribers = countOf(command.params().get("MSISDN"));
        for (int i = 0; i < caps.size(); i++) {
            Cap cap = caps.get(i);
            long amount = cap.amount() == null ? 0 : sizeOf(command.params().get(cap.amount()));
            if (amount > cap.each()) {
                throw new Refusal(
                        ErrorCode.CAPPED,
                        cap.amount() + " is over this route's cap of " + cap.each() + " for one write.");
            }
            charge.amounts[i] = amount > Long.MAX_VALUE / subscribers ? Long.MAX_VALUE : amount * subscribers;
            charge.names[i] = nameOf(plainKey, route, cap);
            if (cap.limitsKeys() && keys().wouldPass(charge.names[i], cap, charge.amounts[i], now())) {
                throw new Refusal(
                        ErrorCode.CAPPED,
                        "This write would pass the route's cap for one key, which is " + describe(cap)
                                + (charge.amounts[i] > cap.keySum()
                                        ? "."
                                        : ". It may be sent again later, under the same id."));
            }
        }
        return charge;
    }

    private void add(Route route, int partition, Cap cap, long name, long amount) {
        if (cap.limitsKeys()) {
            keys().add(name, cap, amount, now());
        }
        if (cap.routeSum() != Cap.NONE) {
            // One absurd amount must not hold the route past every raise of the cap.
            sums.computeIfAbsent(new Meter(route, cap), first -> new HashMap<>())
                    .computeIfAbsent(partition, first -> new SlidingSum(cap.period()))
                    .add(Math.min(amount, cap.routeSum() + 1), now());
            if (isPassed(route, cap)) {
                onPassed.run();
            }
        }
    }

    private boolean isPassed(Route route, Cap cap) {
        Share share = shares.get(route.requests());
        Map<Integer, SlidingSum> byPartition = sums.get(new Meter(route, cap));
        if (cap.routeSum() == Cap.NONE || share == null || byPartition == null) {
            return false;
        }
        long sum = 0;
        for (int partition : share.owned()) {
            SlidingSum own = byPartition.get(partition);
            sum = plus(sum, own == null ? 0 : own.get(now()));
        }
        return sum > (double) cap.routeSum() * share.owned().size() / share.of();
    }

    private KeyCounts keys() {
        if (keys == null) {
            keys = new KeyCounts();
        }
        return keys;
    }

    private long now() {
        return (time.nanoTime() - origin) / 1_000_000;
    }

    private static long nameOf(String key, Route route, Cap cap) {
        long hash = new Meter(route, cap).hashCode();
        for (int i = 0; i < key.length(); i++) {
            hash = (hash + key.charAt(i)) * 0x9E3779B97F4A7C15L;
            hash ^= hash >>> 29;
        }
        return hash * 0xBF58476D1CE4E5B9L;
    }

    private static String describe(Cap cap) {
        return Stream.of(
                        cap.keyWrites() == Cap.NONE ? "" : cap.keyWrites() + " writes",
                        cap.keySum() == Cap.NONE ? "" : "a sum of " + cap.keySum())
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining(
                        " and ",
                        "",
                        " in " + cap.period().toString().substring(2).toLowerCase(Locale.ROOT)));
    }

    /** What is no whole number is over every cap. */
    private static long sizeOf(@Nullable Value value) {
        if (value instanceof Value.ValueList list) {
            return list.items().stream().mapToLong(CapTracker::sizeOf).reduce(0, CapTracker::plus);
        }
        String text =
                value instanceof Value.Text given ? given.text() : value instanceof Value.Bare bare ? bare.text() : "";
        try {
            return value == null ? 0 : Math.absExact(Long.parseLong(text.startsWith("N'") ? text.substring(2) : text));
        } catch (NumberFormatException | ArithmeticException e) {
            return Long.MAX_VALUE;
        }
    }

    /** A batch pays its amount to each of its subscribers. */
    private static long countOf(@Nullable Value subscribers) {
        if (subscribers instanceof Value.ValueList list) {
            return Math.max(
                    1, list.items().stream().mapToLong(CapTracker::countOf).reduce(0, CapTracker::plus));
        }
        return subscribers instanceof Value.Range range
                ? plus(Math.abs(sizeOf(range.to()) - sizeOf(range.from())), 1)
                : 1;
    }

    /** Of two that are not negative. It stops at the largest long. */
    static long plus(long one, long other) {
        return one + other < 0 ? Long.MAX_VALUE : one + other;
    }
}
