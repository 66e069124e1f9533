package io.smoibridge.service.metrics;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.smoibridge.codec.catalogue.Catalogue;
import io.smoibridge.schemas.Status;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One route's meters. Any thread may call it. */
final class RouteMeters {
    private static final String OTHER = "other";

    private final MeterRegistry registry;
    private final String route;
    private final Catalogue catalogue;
    private final Map<String, Map<Status, Counter>> byCommand = new ConcurrentHashMap<>();
    private final Map<Status, Counter> uncatalogued;
    private final Map<String, Counter> rejections = new ConcurrentHashMap<>();
    private final Timer endToEnd;
    private final Counter replays;
    private final Counter deadLetters;
    private final Counter forwarded;
    private final Counter lost;

    RouteMeters(MeterRegistry registry, String route, Catalogue catalogue) {
        this.registry = registry;
        this.route = route;
        this.catalogue = catalogue;
        uncatalogued = countersByStatus(OTHER);
        // An alert rests on it.
        rejections("CAPPED");
        endToEnd = Latencies.timer("smoi.request.duration", "From a request's timestamp to its committed reply")
                .tag("route", route)
                .register(registry);
        replays = counter("smoi.replays", "Repeated writes answered from the ledger")
                .register(registry);
        forwarded = counter("smoi.forwarded", "Requests passed on to their keys' homes")
                .register(registry);
        lost = counter("smoi.lost.requests", "Offsets that Kafka deleted unread, or cut from its log")
                .register(registry);
        deadLetters = counter("smoi.dead.letters", "Records that could not be decoded")
                .register(registry);
    }

    Counter replies(@Nullable String command, Status status) {
        return Objects.requireNonNull(countersOf(command).get(status));
    }

    /** The codes are the bridge's own, so they are few. */
    Counter rejections(String code) {
        return rejections.computeIfAbsent(code, first -> counter("smoi.rejections", "REJECTED replies")
                .tag("code", code)
                .register(registry));
    }

    void took(long endToEndMillis) {
        endToEnd.record(endToEndMillis, TimeUnit.MILLISECONDS);
    }

    void replayed(int count) {
        replays.increment(count);
    }

    void forwarded() {
        forwarded.increment();
    }

    void lost(long count) {
        lost.increment((double) count);
    }

    void deadLetter() {
        deadLetters.increment();
    }

    private Map<Status, Counter> countersOf(@Nullable String command) {
        if (command == null) {
            return uncatalogued;
        }
        Map<Status, Counter> counters = byCommand.get(command);
        if (counters != null) {
            return counters;
        }
        return catalogue.find(command) == null
                ? uncatalogued
                : byCommand.computeIfAbsent(command, this::countersByStatus);
    }

    // All statuses start at 0 together, or Prometheus's rate() would miss the first failure.
    private Map<Status, Counter> countersByStatus(String command) {
        Map<Status, Counter> counters = new EnumMap<>(Status.class);
        for (Status status : EnumSet.complementOf(EnumSet.of(Status.IN_PROGRESS))) {
            counters.put(
                    status,
                    counter("smoi.requests", "Final replies")
                            .tags("command", command, "status", status.name())
                            .register(registry));
        }
        return counters;
    }

    private Counter.Builder counter(String name, String description) {
        return Counter.builder(name).description(description).tag("route", route);
    }
}
