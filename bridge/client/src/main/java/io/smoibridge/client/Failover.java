package io.smoibridge.client;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Which endpoint to dial, and when. It stays with one until that fails, then takes the next at once, and pauses after
 * each round in which all failed. Owned by the event loop.
 */
final class Failover {
    private static final long FIRST_PAUSE = Duration.ofMillis(100).toNanos();
    private static final long LONGEST_PAUSE = Duration.ofSeconds(5).toNanos();

    private final List<Endpoint> endpoints;
    private int index;
    private int failuresInRound;
    private long pause = FIRST_PAUSE;
    private long notBefore;

    Failover(List<Endpoint> endpoints, long now) {
        this.endpoints = endpoints;
        this.notBefore = now;
    }

    Endpoint current() {
        return endpoints.get(index);
    }

    boolean mayDial(long now) {
        return now - notBefore >= 0;
    }

    /** Connections that fail together count once. */
    void failed(Endpoint endpoint, long now) {
        if (!endpoint.equals(current()) || !mayDial(now)) {
            return;
        }
        index = (index + 1) % endpoints.size();
        if (++failuresInRound == endpoints.size()) {
            failuresInRound = 0;
            notBefore = now + jittered(pause);
            pause = Math.min(2 * pause, LONGEST_PAUSE);
        }
    }

    /** The endpoint works, but took no further connection. */
    void full(long now) {
        if (mayDial(now)) {
            notBefore = now + jittered(pause);
            pause = Math.min(2 * pause, LONGEST_PAUSE);
        }
    }

    /** Returns false if there is no other. */
    boolean takeNext() {
        index = (index + 1) % endpoints.size();
        return endpoints.size() > 1;
    }

    /** A connection that had worked is gone. Its endpoint gets another chance. */
    void lost(long now) {
        if (mayDial(now)) {
            notBefore = now + jittered(FIRST_PAUSE);
        }
    }

    void succeeded() {
        failuresInRound = 0;
        pause = FIRST_PAUSE;
    }

    /** So that instances which lost the SMP together do not return together. */
    private static long jittered(long pause) {
        return ThreadLocalRandom.current().nextLong(pause / 2, pause);
    }
}
