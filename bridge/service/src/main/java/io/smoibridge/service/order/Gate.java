package io.smoibridge.service.order;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.IntSupplier;
import java.util.function.LongSupplier;

/**
 * Hands out the SMP's transaction slots: no faster than {@code max-rate}, and to the routes in turn. It stands before
 * the claim, so that a write which cannot be sent soon is not claimed. Owned by the pipeline thread.
 *
 * <p>It gives out what the live sessions can hold, and as many more as the SMP answered promptly during the last commit. Those
 * will have room by the time that their claims have committed. With a slow or stalled SMP there are none.
 */
public final class Gate {
    public interface Waiter {
        Line line();

        /** It holds a slot now, which it must give back with {@link Line#leave}. */
        void admitted();
    }

    /** Time that went unused is saved up to this long, which smooths over a coarse timer and allows no real burst. */
    private static final long SAVED_NANOS = TimeUnit.MILLISECONDS.toNanos(20);

    private static final int LONG_LINE = 16;

    /** Slots in one tick, at which a partition's backlog passes the gate within moments. */
    private static final int BRISK = 500;

    private final Map<String, Queue<Waiter>> byRoute = new HashMap<>();
    private final List<Queue<Waiter>> turns = new ArrayList<>();
    private final IntSupplier capacity;
    private final long nanosApart;
    private final BiConsumer<Duration, Runnable> timer;
    private final LongSupplier nanoTime;
    private long nextAt;

    private int turn;
    private int waiting;
    private int taken;
    private int answered;
    private int ahead;
    private int givenInTick;
    private boolean brisk;
    private boolean admitting;
    private boolean timerSet;

    /**
     * @param capacity call {@link #admit} when it rises
     * @param maxRate slots a second, or 0 for no limit
     */
    public Gate(IntSupplier capacity, int maxRate, BiConsumer<Duration, Runnable> timer, LongSupplier nanoTime) {
        this.capacity = capacity;
        this.nanosApart = maxRate == 0 ? 0 : TimeUnit.SECONDS.toNanos(1) / maxRate;
        this.timer = timer;
        this.nanoTime = nanoTime;
        this.nextAt = nanoTime.getAsLong();
    }

    /** A new line, whose {@code shortened} runs each time that a waiter leaves it. */
    public Line line(String route, Runnable shortened) {
        return new Line(
                byRoute.computeIfAbsent(route, first -> {
                    turns.add(new ArrayDeque<>());
                    return turns.get(turns.size() - 1);
                }),
                shortened);
    }

    public void commitBegan() {
        ahead = answered;
        answered = 0;
        admit();
    }

    /** Call it four times a second. A line may stop being long with it. */
    public void tick() {
        brisk = givenInTick >= BRISK;
        givenInTick = 0;
    }

    public void admit() {
        if (admitting) {
            return;
        }
        admitting = true;
        try {
            while (waiting > 0 && hasSlot() && rateAllows()) {
                Waiter waiter = nextInTurn();
                taken++;
                givenInTick++;
                waiting--;
                waiter.line().length--;
                waiter.admitted();
                waiter.line().shortened.run();
            }
        } finally {
            admitting = false;
        }
    }

    private boolean hasSlot() {
        int slots = capacity.getAsInt();
        return taken < slots + Math.min(slots, ahead);
    }

    private Waiter nextInTurn() {
        do {
            turn = (turn + 1) % turns.size();
        } while (turns.get(turn).isEmpty());
        return turns.get(turn).remove();
    }

    private boolean rateAllows() {
        if (nanosApart == 0) {
            return true;
        }
        long now = nanoTime.getAsLong();
        long early = nextAt - now;
        if (early <= 0) {
            nextAt = now + Math.max(early, -SAVED_NANOS) + nanosApart;
            return true;
        }
        if (!timerSet) {
            timerSet = true;
            timer.accept(Duration.ofNanos(early), this::onTimer);
        }
        return false;
    }

    private void onTimer() {
        timerSet = false;
        admit();
    }

    /** One partition's share of its route's queue. */
    public final class Line {
        private final Queue<Waiter> queue;
        private final Runnable shortened;
        private int length;

        private Line(Queue<Waiter> queue, Runnable shortened) {
            this.queue = queue;
            this.shortened = shortened;
        }

        public void enter(Waiter waiter) {
            queue.add(waiter);
            length++;
            waiting++;
            admit();
        }

        public void withdraw(Waiter waiter) {
            if (queue.remove(waiter)) {
                length--;
                waiting--;
                shortened.run();
            }
        }

        /** Gives a slot back, and says whether its command got a prompt ACK. */
        public void leave(boolean promptlyAnswered) {
            taken--;
            answered += promptlyAnswered ? 1 : 0;
            admit();
        }

        /**
         * Whether further requests had better stay undecoded, which keeps them small. Never while slots come
         * slowly, so that deadlines are kept and requests that need no slot are still answered.
         */
        public boolean isLong() {
            return length >= LONG_LINE && brisk;
        }
    }
}
