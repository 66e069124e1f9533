package io.smoibridge.service.flow;

import io.smoibridge.service.config.BridgeConfig;
import io.smoibridge.service.time.PipelineThread;
import io.smoibridge.service.time.Time;
import java.time.Duration;
import java.util.function.IntSupplier;

/**
 * Decides how much may be at the SMP, and grants a permit for each command: within the sessions' slots, the adaptive limit
 * and {@code max-rate}, not while the breaker is open, and to the routes in turn. It stands before the claim, so that a
 * write which cannot be sent soon is not claimed. Owned by the pipeline thread.
 */
public final class InFlightLimiter {

    /** How often to call {@link #tick}. */
    public static final Duration TICK = Duration.ofMillis(250);

    private final RoundRobinQueue<Permit> waiting = new RoundRobinQueue<>();
    private final ClaimAhead ahead = new ClaimAhead();
    private final Turnover turnover = new Turnover();
    private final Runnable grant = this::grant;
    private final IntSupplier capacity;
    private final Runnable recallWaiting;
    private final int ceiling;

    /** It runs even where it is switched off, since the breaker goes by it when the SMP is busy. */
    private final AdaptiveLimit adaptive;

    private final boolean adapts;
    private final RateLimiter rate;
    private final CircuitBreaker breaker;
    private final Time time;
    private int granted;
    private boolean granting;
    private volatile int shownLimit;

    /**
     * @param capacity the slots that there are; call {@link #grant} when it rises
     * @param recallWaiting takes back the commands that were handed to the client and are not written yet
     */
    public InFlightLimiter(
            BridgeConfig config,
            IntSupplier capacity,
            Runnable recallWaiting,
            CircuitBreaker breaker,
            PipelineThread thread,
            Time time) {
        this.capacity = capacity;
        this.recallWaiting = recallWaiting;
        this.ceiling = config.smp().inFlightLimit();
        this.adaptive = new AdaptiveLimit(ceiling, config.smp().ackTimeout(), time);
        this.adapts = config.adaptiveLimit();
        this.rate = new RateLimiter(config.maxRate(), thread, time);
        this.breaker = breaker;
        this.time = time;
        this.shownLimit = limit();
        breaker.onHalfOpen(() -> {
            adaptive.restart();
            grant();
        });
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
        if (granted == 0) {
            adaptive.idle();
        }
        shownLimit = limit();
    }

    /** For any thread: the limit at the last tick. */
    public int shownLimit() {
        return shownLimit;
    }

    /** Grants as many of the waiting permits as it may. */
    public void grant() {
        if (granting) {
            return;
        }
        granting = true;
        try {
            while (!waiting.isEmpty() && hasSlot() && breaker.mayGrant(waiting.peek()) && rate.tryAcquire(grant)) {
                Permit permit = waiting.remove();
                granted++;
                turnover.granted();
                breaker.granted(permit);
                permit.grant();
            }
        } finally {
            granting = false;
        }
    }

    /** Returns false if the breaker has opened since the permit was granted. */
    boolean send(Permit permit) {
        if (!breaker.maySend(permit)) {
            return false;
        }
        rate.settle(true);
        permit.sent(time.nanoTime(), granted, breaker.opening(), breaker.sent(permit.isWrite()));
        return true;
    }

    void answered(Permit permit, String command, long firstPartNanos, long wholeNanos) {
        ahead.answered(wholeNanos);
        adaptive.answered(command, permit.isWrite(), permit.inFlightAtSend(), firstPartNanos, wholeNanos);
        breaker.succeeded(permit);
    }

    /** An SMP that is busy above some load needs a lower limit. Only one that is busy at any load is sick. */
    void busy(Permit permit) {
        if (adaptive.get() <= AdaptiveLimit.LOWEST) {
            failed(permit, false, "a busy code");
        }
        adaptive.busy(permit.inFlightAtSend(), permit.sentAt());
    }

    void failed(Permit permit, boolean timedOut, String what) {
        if (timedOut) {
            adaptive.timedOut(permit.isWrite(), permit.inFlightAtSend());
        }
        if (breaker.failed(permit, what)) {
            recallWaiting.run();
        }
    }

    void released(Permit permit, boolean sent) {
        granted--;
        if (!sent) {
            rate.settle(false);
        }
        breaker.released(permit);
        grant();
    }

    private int limit() {
        return adapts ? adaptive.get() : ceiling;
    }

    private boolean hasSlot() {
        int slots = Math.min(capacity.getAsInt(), limit());
        return granted < slots + Math.min(slots, ahead.permits());
    }
}
