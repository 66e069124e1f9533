package io.smoibridge.service.smp;

import io.smoibridge.service.config.Route;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Says which route gets the next permit: the highest that waits and is within its own rate. Routes of one priority take
 * turns, so that a quiet one does not wait behind a busy one. Owned by the pipeline thread.
 */
final class RouteScheduler {
    private final Map<String, RouteQueue> byName = new HashMap<>();
    private final List<RouteQueue> queues = new ArrayList<>();
    private final Supplier<RateLimiter> rates;
    private int highest;
    private long turn;

    RouteScheduler(Supplier<RateLimiter> rates) {
        this.rates = rates;
    }

    /** A name that is no route's has the highest priority, and no rate. */
    RouteQueue queue(String route) {
        return byName.computeIfAbsent(route, first -> {
            RouteQueue queue = new RouteQueue(rates.get());
            queue.priority = highest;
            queues.add(queue);
            return queue;
        });
    }

    void configure(List<Route> routes) {
        highest = routes.stream().mapToInt(Route::priority).max().orElse(0);
        queues.forEach(queue -> queue.priority = highest);
        for (Route route : routes) {
            RouteQueue queue = queue(route.requests());
            queue.priority = route.priority();
            queue.lower = route.priority() < highest;
            queue.rate.setRate(route.maxRate());
        }
    }

    /**
     * Null if none may go now.
     *
     * @param lowerLimit the most permits that the lower routes may hold together
     * @param overdueLimit the same, for a route that has waited too long
     */
    @Nullable
    RouteQueue next(int lowerLimit, int overdueLimit) {
        RouteQueue best = null;
        for (int i = 0; i < queues.size(); i++) {
            RouteQueue queue = queues.get(i);
            if (!queue.waiting.isEmpty()
                    && !queue.held
                    && (best == null || queue.goesBefore(best))
                    && (!queue.lower || grantedToLower() < (queue.yields() ? lowerLimit : overdueLimit))
                    && queue.rate.isDue(false)) {
                best = queue;
            }
        }
        return best;
    }

    @Nullable
    Permit anyWaiting() {
        for (int i = 0; i < queues.size(); i++) {
            if (!queues.get(i).waiting.isEmpty()) {
                return queues.get(i).waiting.element();
            }
        }
        return null;
    }

    Permit take(RouteQueue next) {
        for (int i = 0; i < queues.size(); i++) {
            queues.get(i).passedOverFor(next);
        }
        return next.take(++turn);
    }

    int grantedToLower() {
        int granted = 0;
        for (int i = 0; i < queues.size(); i++) {
            granted += queues.get(i).lower ? queues.get(i).granted : 0;
        }
        return granted;
    }

    void tick() {
        queues.forEach(queue -> queue.grantRate.tick());
    }
}
