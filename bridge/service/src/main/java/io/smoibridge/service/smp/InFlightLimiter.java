package io.smoibridge.service.smp;

import io.smoibridge.client.SmoiSettings;
import io.smoibridge.service.config.FlowConfig;
import io.smoibridge.service.context.PipelineContext;
import io.smoibridge.service.time.PipelineThread;
import io.smoibridge.service.time.Time;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Decides how much may be at the SMP, and grants a permit for each command: within the sessions' slots, the adaptive limit, the doubt budget
 * and {@code max-rate}, not during a pause or while the breaker is open, and to the routes by priority. It stands
 * before the claim, so that a write which cannot be sent soon is not claimed. Owned by the pipeline thread.
 */
final class InFlightLimiter {

    /** One in so many slots is kept from the lower routes. */
    private static final int RESERVE = 8;

    private final RouteScheduler routes;
    private final ClaimAhead ahead = new ClaimAhead();
    private final SmpTransport transport;
    private final Probe probe;
    private final DoubtBudget budget;
    private final OverlapCheck overlap;
    private final int ceiling;

    /** It runs even where it is switched off, since the breaker goes by it when the SMP is busy. */
    private final AdaptiveLimit adaptive;

    private final boolean adapts;
    private final ShortQueueLimit shortQueue;
    private final RateLimiter rate;
    private final CircuitBreaker breaker;
    private final Time time;
    private BooleanSupplier heldBack = () -> false;
    private int granted;
    private boolean granting;
    private boolean paused;
    private FlowConfig flow;
    private double share;
    private volatile int shownLimit;

    /** Call {@link #grant} when the transport's capacity rises. */
    InFlightLimiter(
            SmoiSettings client,
            FlowConfig config,
            SmpTransport transport,
            Probe probe,
            CircuitBreaker breaker,
            PipelineContext context) {
        PipelineThread thread = context.thread();
        this.time = context.time();
        this.transport = transport;
        this.probe = probe;
        this.budget = new DoubtBudget(client, time);
        this.overlap = new OverlapCheck(
                probe,
                client.connections() * client.sessionsPerConnection(),
                config.adaptiveLimit(),
                this::resizeSessions,
                time);
        this.ceiling = client.inFlightLimit();
        this.adaptive = new AdaptiveLimit(ceiling, client.ackTimeout(), time);
        this.adapts = config.adaptiveLimit();
        this.rate = new RateLimiter(this::grant, thread, time);
        this.routes = new RouteScheduler(() -> new RateLimiter(this::grant, thread, time));
        this.shortQueue = new ShortQueueLimit(ceiling, time.nanoTime());
        this.breaker = breaker;
        this.flow = config;
        this.shownLimit = limit();
        breaker.onHalfOpen(() -> {
            adaptive.restart();
            grant();
        });
        configure(config);
        resizeSessions();
    }

    void holdBackWhile(BooleanSupplier condition) {
        heldBack = condition;
    }

    /** Takes up the rates, the priorities and a pause. */
    void configure(FlowConfig config) {
        flow = config;
        rate.setRate(config.rateOf(share));
        routes.configure(config.routes());
        paused = config.paused();
        breaker.setPaused(paused);
        if (paused) {
            transport.recallWaiting();
        }
        grant();
    }

    void setShare(double ofTheSite) {
        share = ofTheSite;
        rate.setRate(flow.rateOf(share));
    }

    void hold(String route, boolean held) {
        routes.queue(route).held = held;
    }

    /** The permits that are granted and not yet released. */
    int granted() {
        return granted;
    }

    /** A new lane, for one partition of that route. */
    PermitLane lane(String route) {
        return new PermitLane(this, routes.queue(route));
    }

    void commitBegan() {
        ahead.commitBegan();
        grant();
    }

    void tick() {
        routes.tick();
        if (granted == 0) {
            adaptive.idle();
        }
        if (budget.tick()) {
            resizeSessions();
        }
        grant();
        shownLimit = budget.isSpent() ? 1 : limit();
    }

    /** For any thread: the limit at the last tick. */
    int shownLimit() {
        return shownLimit;
    }

    /** Grants as many of the waiting permits as it may. */
    void grant() {
        if (granting) {
            return;
        }
        granting = true;
        try {
            for (RouteQueue next = nextInTurn(); next != null; next = nextInTurn()) {
                Permit permit = routes.take(next);
                granted++;
                rate.acquire();
                breaker.granted(permit);
                permit.grant();
            }
        } finally {
            granting = false;
        }
        if (overlap.isDue()) {
            checkOverlapIfWanted();
        }
    }

    /** Returns false if a pause or a check has begun, or the breaker has opened, since the permit was granted. */
    boolean send(Permit permit) {
        if (paused || overlap.isRunning() || !breaker.maySend(permit)) {
            return false;
        }
        probe.aimAt(permit);
        if (permit.isWrite()) {
            budget.writeSent();
        }
        rate.settle(true);
        permit.lane().route().rate.settle(true);
        permit.sent(time.nanoTime(), granted, breaker.opening(), breaker.sent(permit.isWrite()));
        return true;
    }

    void answered(Permit permit, String command, long firstPartNanos, long wholeNanos) {
        ahead.answered(wholeNanos);
        adaptive.answered(command, permit.isWrite(), permit.inFlightAtSend(), firstPartNanos, wholeNanos);
        if (permit.lane().route().lower) {
            shortQueue.answered(permit.sentAt(), firstPartNanos, routes.grantedToLower());
        }
        breaker.succeeded(permit);
        if (permit.isWrite()) {
            budget.writeKnown();
        }
    }

    /** An SMP that is busy above some load needs a lower limit. Only one that is busy at any load is sick. */
    void busy(Permit permit) {
        if (adaptive.get() <= AdaptiveLimit.LOWEST) {
            tellBreaker(permit, "a busy code", false);
        }
        adaptive.busy(permit.inFlightAtSend(), permit.sentAt());
    }

    void failed(Permit permit, boolean timedOut, String what) {
        if (timedOut) {
            adaptive.timedOut(permit.isWrite(), permit.inFlightAtSend());
        }
        boolean strike = permit.isWrite()
                && budget.writeUnknown(permit.sendNumber(), permit.inFlightAtSend(), !breaker.isClosed());
        tellBreaker(permit, what, strike && budget.isSpent());
        if (strike) {
            resizeSessions();
        }
    }

    private void tellBreaker(Permit permit, String what, boolean overBudget) {
        if (breaker.failed(permit, what, overBudget)) {
            transport.recallWaiting();
            overlap.forget();
        }
    }

    private void resizeSessions() {
        transport.limitTransactionsPerSession(
                Math.min(budget.transactionsPerSession(), overlap.transactionsPerSession()));
        grant();
    }

    /** Only once the sessions are in use and more could be sent, so a quiet bridge never asks. */
    private void checkOverlapIfWanted() {
        int capacity = transport.capacity();
        Permit next = routes.anyWaiting();
        if (next != null
                && capacity > 0
                && granted >= capacity - capacity / RESERVE
                && limit() > capacity
                && budget.transactionsPerSession() > 1
                && breaker.isClosed()
                && !paused) {
            probe.aimAt(next);
            overlap.run(transport::recallWaiting);
        }
    }

    void released(Permit permit, boolean sent) {
        RouteQueue route = permit.lane().route();
        granted--;
        route.granted--;
        if (!sent) {
            rate.settle(false);
            route.rate.settle(false);
        }
        breaker.released(permit);
        if (sent && permit.isWrite() && budget.writeEnded(permit.sendNumber())) {
            resizeSessions();
        }
        grant();
    }

    private int limit() {
        return adapts ? adaptive.get() : ceiling;
    }

    /** Null if no permit may be granted now. The lower routes claim nothing ahead, since it would queue in the client. */
    private @Nullable RouteQueue nextInTurn() {
        int slots = Math.min(transport.capacity(), limit());
        int most = budget.isSpent() ? Math.min(slots, 1) : slots + Math.min(slots, ahead.permits());
        if (granted >= most || paused || overlap.isRunning() || heldBack.getAsBoolean()) {
            return null;
        }
        int unreserved = slots - slots / RESERVE;
        RouteQueue next = routes.next(Math.min(shortQueue.get(), unreserved), unreserved);
        return next != null && breaker.mayGrant(next.waiting.element()) && rate.isDue(next.yields()) ? next : null;
    }
}
