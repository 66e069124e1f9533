package io.smoibridge.service.order;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.IntSupplier;
import java.util.function.LongSupplier;
import reactor.core.Disposable;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;

/**
 * Hands out the SMP's transaction slots: no more than live sessions can hold, no faster than {@code max-rate}, and to
 * the routes in turn. It stands before the claim, so that a write which cannot be sent now is not claimed now. Owned
 * by the pipeline thread.
 */
public final class Gate {

    /** Time that went unused is saved up to this long, which smooths over a coarse timer and allows no real burst. */
    private static final long SAVED_NANOS = TimeUnit.MILLISECONDS.toNanos(20);

    private final Map<String, Set<Waiter>> byRoute = new HashMap<>();
    private final List<Set<Waiter>> turns = new ArrayList<>();
    private final IntSupplier capacity;
    private final long nanosApart;
    private final Scheduler loop;
    private final LongSupplier nanoTime;
    private long nextAt;
    private int turn;
    private int waiting;
    private int taken;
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

    /** Emits {@code value} once the subscriber holds a slot, which it must give back with {@link #leave}. */
    public <T> Mono<T> enter(String route, T value) {
        return Mono.create(sink -> {
            Set<Waiter> queue = byRoute.get(route);
            if (queue == null) {
                queue = new LinkedHashSet<>();
                byRoute.put(route, queue);
                turns.add(queue);
            }
            Waiter waiter = new Waiter(queue, () -> sink.success(value));
            queue.add(waiter);
            waiting++;
            sink.onCancel(waiter);
            admit();
        });
    }

    public void leave() {
        taken--;
        admit();
    }

    public void admit() {
        if (admitting) {
            return;
        }
        admitting = true;
        try {
            while (waiting > 0 && taken < capacity.getAsInt() && rateAllows()) {
                Waiter waiter = nextInTurn();
                waiter.dispose();
                taken++;
                waiter.admitted.run();
            }
        } finally {
            admitting = false;
        }
    }

    private Waiter nextInTurn() {
        do {
            turn = (turn + 1) % turns.size();
        } while (turns.get(turn).isEmpty());
        return turns.get(turn).iterator().next();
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

    private final class Waiter implements Disposable {
        private final Set<Waiter> queue;
        private final Runnable admitted;

        Waiter(Set<Waiter> queue, Runnable admitted) {
            this.queue = queue;
            this.admitted = admitted;
        }

        @Override
        public void dispose() {
            if (queue.remove(this)) {
                waiting--;
            }
        }
    }
}
