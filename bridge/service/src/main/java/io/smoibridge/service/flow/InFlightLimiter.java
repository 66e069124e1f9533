package io.smoibridge.service.flow;

import java.time.Duration;
import java.util.function.IntSupplier;

/**
 * Grants one permit for each of the SMP's transaction slots: no faster than {@code max-rate}, and to the routes in turn.
 * It stands before the claim, so that a write which cannot be sent soon is not claimed. Owned by the pipeline thread.
 */
public final class InFlightLimiter {

    /** How often to call {@link #tick}. */
    public static final Duration TICK = Duration.ofMillis(250);

    private final RoundRobinQueue<Permit> waiting = new RoundRobinQueue<>();
    private final ClaimAhead ahead = new ClaimAhead();
    private final Turnover turnover = new Turnover();
    private final IntSupplier capacity;
    private final RateLimiter rate;
    private int granted;
    private boolean granting;

    /** @param capacity the slots that there are; call {@link #grant} when it rises */
    public InFlightLimiter(IntSupplier capacity, RateLimiter rate) {
        this.capacity = capacity;
        this.rate = rate;
    }

    /** A new lane, for one partition of that route. */
    public PermitLane lane(String route) {
        return new PermitLane(this, waiting.share(route), turnover);
    }

    public void commitBegan() {
        ahead.commitBegan();
        grant();
    }

    /** A lane may stop being {@link PermitLane#isLong long} with it. */
    public void tick() {
        turnover.tick();
    }

    /** Grants as many of the waiting permits as it may. */
    public void grant() {
        if (granting) {
            return;
        }
        granting = true;
        try {
            while (!waiting.isEmpty() && hasSlot() && rate.tryAcquire(this::grant)) {
                granted++;
                turnover.granted();
                waiting.remove().grant();
            }
        } finally {
            granting = false;
        }
    }

    void released(long ackNanos) {
        granted--;
        ahead.answered(ackNanos);
        grant();
    }

    private boolean hasSlot() {
        int slots = capacity.getAsInt();
        return granted < slots + Math.min(slots, ahead.permits());
    }
}
