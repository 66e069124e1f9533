package io.smoibridge.service.smp;

import org.jspecify.annotations.Nullable;

/** One partition's permits: those that wait in its route's queue, and those that are granted. Owned by the pipeline thread. */
public final class PermitLane {

    private static final int BACKED_UP_AT = 16;

    private final InFlightLimiter limiter;
    private final RouteQueue route;
    private Runnable onShortened = () -> {};
    private @Nullable Runnable onDrained;
    private int waiting;
    private int granted;

    PermitLane(InFlightLimiter limiter, RouteQueue route) {
        this.limiter = limiter;
        this.route = route;
    }

    /** The listener runs each time that a permit stops waiting. */
    public void onShortened(Runnable listener) {
        onShortened = listener;
    }

    /** A permit that is asked for during a drain is never granted. */
    public Permit acquire(Permit.Holder holder, boolean write) {
        Permit permit = new Permit(limiter, this, holder, write);
        if (!isDraining()) {
            route.waiting.add(permit);
            waiting++;
            limiter.grant();
        }
        return permit;
    }

    /** Grants nothing more, and calls back once every permit that was granted is released. */
    public void drain(Runnable drained) {
        onDrained = drained;
        route.waiting.removeIf(permit -> permit.lane() == this);
        waiting = 0;
        checkDrained();
    }

    public boolean isDraining() {
        return onDrained != null;
    }

    public int granted() {
        return granted;
    }

    /**
     * Whether further requests had better stay undecoded, which keeps them small. Never while slots come slowly, so that
     * deadlines are kept and requests that need no slot are still answered.
     */
    public boolean isBackedUp() {
        return waiting >= BACKED_UP_AT && route.grantRate.isBrisk();
    }

    RouteQueue route() {
        return route;
    }

    void granted(Permit permit, Permit.Holder holder) {
        waiting--;
        granted++;
        holder.granted(permit);
        onShortened.run();
    }

    void withdraw(Permit permit) {
        if (!isDraining() && route.waiting.remove(permit)) {
            waiting--;
            onShortened.run();
        }
    }

    void released(Permit permit, boolean sent) {
        granted--;
        limiter.released(permit, sent);
        checkDrained();
    }

    private void checkDrained() {
        if (onDrained != null && granted == 0) {
            onDrained.run();
        }
    }
}
