package io.smoibridge.service.order;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import java.util.function.IntSupplier;
import java.util.function.LongSupplier;
import reactor.core.scheduler.Scheduler;

/**
 * Hands out the SMP's transaction slots: no faster than {@code max-rate}, and to the routes in turn. It stands before
 * the claim, so that a write which cannot be sent soon is not claimed. Owned by the pipeline thread.
 *
 * <p>It gives out what the live sessions can hold, and as many more as the SMP answered during the last commit. Those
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

    private final Map<String, Queue<Waiter>> byRoute = new HashMap<>();
    private final List<Queue<Waiter>> turns = new ArrayList<>();
    private final IntSupplier capacity;
    private final long nanosApart;
    private final Scheduler loop;
    private final LongSupplier nanoTime;
    private long nextAt;
    private int turn;
    private int waiting;
    private int taken;
    private int answered;
    private int ahead;
    private boolean admitting;
    private boolean timerSet;

    /**
     * @param capacity call {@link #admit} when it rises
     * @param maxRate slots a second, or 0 for no limit
     */
    public Gate(IntSupplier capacity, int maxRate, Scheduler loop, LongSupplier nanoTime) {
        this.capacity = capacity;
        this.nanosApart = maxRate == 0 ? 0 : TimeUnit.SECONDS.toNanos(1) / maxRate;
        this.loop = loop;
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

    public void admit() {
        if (admitting) {
            return;
        }
        admitting = true;
        try {
            while (waiting > 0 && hasSlot() && rateAllows()) {
                Waiter waiter = nextInTurn();
                taken++;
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
            loop.schedule(this::onTimer, early, TimeUnit.NANOSECONDS);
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

        /** Gives a slot back, and says whether its command got an ACK. */
        public void leave(boolean answeredBySmp) {
            taken--;
            answered += answeredBySmp ? 1 : 0;
            admit();
        }

        /**
         * Whether further requests had better stay undecoded, which keeps them small. Never while the gate is shut, so
         * that those which need no slot are still answered.
         */
        public boolean isLong() {
            return length >= LONG_LINE && capacity.getAsInt() > 0;
        }
    }
}
