package io.smoibridge.tests.simulation;

import io.smoibridge.service.time.Time;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.PriorityQueue;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;

/** One run's clock, events and dice. All else in the simulation draws on it, so a seed fixes the whole run. */
final class World implements Time {

    private static final Instant START = Instant.parse("2030-01-01T00:00:00Z");

    private record Event(long at, long number, Runnable task) {}

    private final PriorityQueue<Event> events = new PriorityQueue<>(
            (a, b) -> a.at() != b.at() ? Long.compare(a.at(), b.at()) : Long.compare(a.number(), b.number()));
    private final List<String> history = new ArrayList<>();
    private final SplittableRandom random;
    private long now;
    private long scheduled;

    World(long seed) {
        random = new SplittableRandom(seed);
    }

    void after(Duration delay, Runnable task) {
        events.add(new Event(now + delay.toNanos(), scheduled++, task));
    }

    /** Returns whether the condition came true within the time. */
    boolean runUntil(BooleanSupplier condition, Duration limit) {
        long end = now + limit.toNanos();
        while (!condition.getAsBoolean()) {
            if (events.isEmpty() || events.peek().at() > end) {
                now = end;
                return false;
            }
            Event next = events.remove();
            now = next.at();
            next.task().run();
        }
        return true;
    }

    void runFor(Duration time) {
        runUntil(() -> false, time);
    }

    /** A few milliseconds, and now and then a hundred times that, which is what lets one message overtake another. */
    Duration latency() {
        return Duration.ofNanos(random.nextLong(100_000, chance(2) ? 300_000_000 : 3_000_000));
    }

    Duration upTo(Duration most) {
        return Duration.ofNanos(random.nextLong(most.toNanos()));
    }

    boolean chance(int percent) {
        return random.nextInt(100) < percent;
    }

    <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    /** A host's clocks. */
    Time clock(Supplier<Duration> error) {
        return new Time() {
            @Override
            public long nanoTime() {
                return now;
            }

            @Override
            public Instant now() {
                return World.this.now().plus(error.get());
            }
        };
    }

    RandomGenerator random() {
        return random;
    }

    void note(String what) {
        history.add(now / 1_000 + " us  " + what);
    }

    List<String> history() {
        return history;
    }

    @Override
    public long nanoTime() {
        return now;
    }

    @Override
    public Instant now() {
        return START.plusNanos(now);
    }
}
