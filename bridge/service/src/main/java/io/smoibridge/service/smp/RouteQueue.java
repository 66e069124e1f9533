package io.smoibridge.service.smp;

import java.util.ArrayDeque;
import java.util.Queue;

/** The permits that one route waits for, with its priority and its own rate. Owned by the pipeline thread. */
final class RouteQueue {
    /** A route that has waited through so many grants to higher ones goes next, and so gets a tenth of the commands. */
    private static final int MOST_PASSED_OVER = 9;

    final Queue<Permit> waiting = new ArrayDeque<>();
    final GrantRate grantRate = new GrantRate();
    final RateLimiter rate;
    int priority;

    /** Whether another route has a higher priority. */
    boolean lower;

    int granted;

    boolean held;
    private int passedOver;
    private long lastTurn;

    RouteQueue(RateLimiter rate) {
        this.rate = rate;
    }

    /** Whether it must leave room for the higher routes. One that is overdue need not. */
    boolean yields() {
        return lower && !isOverdue();
    }

    /** Routes of one rank take turns. */
    boolean goesBefore(RouteQueue other) {
        return rank() == other.rank() ? lastTurn < other.lastTurn : rank() > other.rank();
    }

    void passedOverFor(RouteQueue served) {
        if (priority < served.priority && !waiting.isEmpty() && !isOverdue()) {
            passedOver++;
        }
    }

    Permit take(long turn) {
        lastTurn = turn;
        passedOver = 0;
        granted++;
        grantRate.granted();
        rate.acquire();
        return waiting.remove();
    }

    private boolean isOverdue() {
        return passedOver == MOST_PASSED_OVER;
    }

    private int rank() {
        return isOverdue() ? Integer.MAX_VALUE : priority;
    }
}
