package io.smoibridge.schemas.registry;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/**
 * Remembers the look-ups last used, so that each has one fetch in flight. An answer stays, a refusal stays briefly,
 * and an outage is not remembered. Thread-safe: the map is guarded by this object's lock.
 */
final class LookupCache<V> {
    static final int CAPACITY = 256;
    static final Duration REFUSAL_LIFE = Duration.ofSeconds(5);

    private final Map<String, Lookup<V>> lookups = new LinkedHashMap<>(16, 0.75f, true);
    private final LongSupplier nanoClock;

    private record Lookup<V>(CompletableFuture<V> result, long startedNanos) {}

    LookupCache(LongSupplier nanoClock) {
        this.nanoClock = nanoClock;
    }

    /** {@code fetch} must not block. Callers share the future, so they must not complete or cancel it. */
    synchronized CompletableFuture<V> get(String key, Supplier<CompletableFuture<V>> fetch) {
        Lookup<V> lookup = lookups.get(key);
        if (lookup == null || isStale(lookup)) {
            lookup = new Lookup<>(fetch.get(), nanoClock.getAsLong());
            lookups.put(key, lookup);
            evict();
        }
        return lookup.result();
    }

    private boolean isStale(Lookup<V> lookup) {
        if (!lookup.result().isCompletedExceptionally()) {
            return false;
        }
        boolean outage = lookup.result()
                .handle((value, failure) -> failure instanceof RegistryUnavailableException)
                .join();
        return outage || nanoClock.getAsLong() - lookup.startedNanos() > REFUSAL_LIFE.toNanos();
    }

    /** Failures go first, so that a flood of made-up ids cannot push out the schemas in use. */
    private void evict() {
        if (lookups.size() > CAPACITY) {
            lookups.values().removeIf(lookup -> lookup.result().isCompletedExceptionally());
        }
        // Fetches in flight stay; their queue bounds them.
        long excess = lookups.values().stream()
                        .filter(lookup -> lookup.result().isDone())
                        .count()
                - CAPACITY;
        for (var eldest = lookups.values().iterator(); excess > 0 && eldest.hasNext(); ) {
            if (eldest.next().result().isDone()) {
                eldest.remove();
                excess--;
            }
        }
    }
}
