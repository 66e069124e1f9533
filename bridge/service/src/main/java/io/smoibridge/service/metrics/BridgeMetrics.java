package io.smoibridge.service.metrics;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.smoibridge.client.SmoiClient;
import io.smoibridge.client.SmoiStatus;
import io.smoibridge.schemas.DoubtState;
import io.smoibridge.service.config.CommandRules;
import io.smoibridge.service.config.Route;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleSupplier;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/**
 * Every meter that the bridge exports. Any thread may call it. A route is named by its request topic, and labels come only from
 * the configuration, the catalogue and the SMP's return codes, never from a request.
 */
public final class BridgeMetrics {
    private static final int MOST_RETURN_CODES = 100;

    private final MeterRegistry registry;
    private final Map<Integer, Counter> returnCodes = new ConcurrentHashMap<>();
    private final Counter otherReturnCodes;
    private final Map<String, RouteMeters> routes = new ConcurrentHashMap<>();
    private final Timer smpLatency;
    private final Timer commitTime;
    private final Counter commitFailures;
    private final Counter notificationsPublished;
    private final Counter notificationsDropped;
    private final Counter doubtsOpened;
    private final Counter lateAcks;
    private final Counter settledApplied;
    private final Counter settledNotApplied;
    private final Counter logQueries;
    private final Counter logQueryFailures;
    private final Counter busyAnswers;
    private final Counter breakerOpenings;
    private volatile BooleanSupplier reloadFailed = () -> false;

    public BridgeMetrics(MeterRegistry registry, CommandRules config) {
        this.registry = registry;
        label(config);
        smpLatency = Latencies.timer("smoi.smp.duration", "From sending a command to its last ACK part")
                .register(registry);
        commitTime =
                Latencies.timer("smoi.commit.duration", "One Kafka transaction").register(registry);
        commitFailures = counter("smoi.commit.failures", "Kafka transactions that failed");
        notificationsPublished = counter("smoi.notifications.published", "NOTIFY messages committed to Kafka");
        notificationsDropped = counter("smoi.notifications.dropped", "NOTIFY messages that could not be kept");
        doubtsOpened = counter("smoi.doubts.opened", "Writes that ended UNKNOWN");
        busyAnswers = counter("smoi.smp.busy", "Commands that the SMP was too busy for, and that are sent again");
        breakerOpenings = counter("smoi.breaker.opened", "Times that the SMP was found sick");
        otherReturnCodes = returnCodes("other");
        lateAcks = counter("smoi.late.acks", "ACKs that came after their time-out");
        settledApplied = settled(DoubtState.APPLIED);
        settledNotApplied = settled(DoubtState.NOT_APPLIED);
        logQueries = counter("smoi.log.queries", "Questions to the SMP's log about doubts");
        logQueryFailures = counter("smoi.log.query.failures", "Those of them that got no usable answer");
    }

    /** Names the commands of this catalogue from now on. The counts go on, since the registry keeps them. */
    public void label(CommandRules config) {
        for (Route route : config.routes()) {
            routes.put(route.requests(), new RouteMeters(registry, route.requests(), config.catalogue()));
        }
    }

    public ReplyTally replyTally(String route) {
        return new ReplyTally(route(route));
    }

    /** Of all routes, by their code. */
    public Map<String, Long> rejections() {
        Map<String, Long> counts = new HashMap<>();
        registry.find("smoi.rejections")
                .counters()
                .forEach(counter -> counts.merge(
                        String.valueOf(counter.getId().getTag("code")), (long) counter.count(), Long::sum));
        return counts;
    }

    public void deadLetter(String route) {
        route(route).deadLetter();
    }

    public void forwarded(String route) {
        route(route).forwarded();
    }

    public void requestsLost(String route, long count) {
        route(route).lost(count);
    }

    public void smpAnswered(long nanos) {
        smpLatency.record(nanos, TimeUnit.NANOSECONDS);
    }

    public void returnCode(int retn) {
        Counter counter = returnCodes.size() < MOST_RETURN_CODES
                ? returnCodes.computeIfAbsent(retn, first -> returnCodes(first.toString()))
                : returnCodes.getOrDefault(retn, otherReturnCodes);
        counter.increment();
    }

    public void smpBusy() {
        busyAnswers.increment();
    }

    public void breakerOpened() {
        breakerOpenings.increment();
    }

    public void committed(long nanos) {
        commitTime.record(nanos, TimeUnit.NANOSECONDS);
    }

    public void commitFailed() {
        commitFailures.increment();
    }

    public void notificationsPublished(int count) {
        notificationsPublished.increment(count);
    }

    public void notificationDropped() {
        notificationsDropped.increment();
    }

    public void doubtOpened() {
        doubtsOpened.increment();
    }

    public void doubtSettled(DoubtState verdict) {
        (verdict == DoubtState.APPLIED ? settledApplied : settledNotApplied).increment();
    }

    public void logQueried(boolean answered) {
        logQueries.increment();
        if (!answered) {
            logQueryFailures.increment();
        }
    }

    public void lateAck() {
        lateAcks.increment();
    }

    public void watchSmp(SmoiClient client) {
        AtomicReference<SmoiStatus> latest = new AtomicReference<>(new SmoiStatus(0, 0, 0, null));
        client.status().subscribe(latest::set);
        Supplier<SmoiStatus> status = () -> Objects.requireNonNull(latest.get());
        gauge("smoi.smp.connections", "Open connections to the SMP", () -> status.get()
                .connections());
        gauge("smoi.smp.sessions", "Sessions logged in", () -> status.get().sessions());
        gauge("smoi.smp.capacity", "Commands that the sessions can hold at once", () -> status.get()
                .capacity());
        gauge("smoi.smp.in.flight", "Commands that wait for their ACK", client::inFlight);
    }

    public void watchLag(String route, LongSupplier records) {
        gauge(
                "smoi.lag.records",
                "Requests not yet answered in this instance's partitions",
                records::getAsLong,
                "route",
                route);
    }

    public void watchBacklogAge(String route, DoubleSupplier seconds) {
        gauge(
                "smoi.backlog.age.seconds",
                "How long the oldest request in this instance's partitions has waited",
                seconds::getAsDouble,
                "route",
                route);
    }

    public void watchCapped(String route, BooleanSupplier held) {
        gauge(
                "smoi.route.held",
                "1 while the route has passed a route-sum",
                () -> held.getAsBoolean() ? 1 : 0,
                "route",
                route);
    }

    public void watchBuffered(LongSupplier records) {
        gauge("smoi.buffered.records", "Requests held in memory", records::getAsLong);
    }

    public void watchFlow(LongSupplier limit, BooleanSupplier breakerOpen) {
        gauge("smoi.smp.limit", "Slots that the adaptive limit allows", limit::getAsLong);
        gauge("smoi.breaker.open", "1 while requests wait for a sick SMP", () -> breakerOpen.getAsBoolean() ? 1 : 0);
    }

    public void watchPaused(BooleanSupplier paused) {
        gauge("smoi.paused", "1 while the setting paused holds requests back", () -> paused.getAsBoolean() ? 1 : 0);
    }

    public boolean hasReloadFailed() {
        return reloadFailed.getAsBoolean();
    }

    public void watchReloads(BooleanSupplier failed, BooleanSupplier restartNeeded) {
        reloadFailed = failed;
        gauge(
                "smoi.config.reload.failed",
                "1 while the changed configuration is refused",
                () -> failed.getAsBoolean() ? 1 : 0);
        gauge(
                "smoi.config.restart.needed",
                "1 while a changed setting waits for a restart",
                () -> restartNeeded.getAsBoolean() ? 1 : 0);
    }

    public void watchNotForwarding(LongSupplier partitions) {
        gauge(
                "smoi.partitions.not.forwarding",
                "Partitions that do not forward requests to their keys' homes",
                partitions::getAsLong);
    }

    public void watchPartitions(LongSupplier partitions) {
        gauge("smoi.partitions", "Request partitions that this instance serves", partitions::getAsLong);
    }

    public void watchLedgers(LongSupplier followed, LongSupplier unreadOffsets, LongSupplier indexBytes) {
        gauge(
                "smoi.partitions.standby",
                "Partitions of other instances whose ledgers are followed",
                followed::getAsLong);
        gauge(
                "smoi.ledger.unread.offsets",
                "What is left of the ledgers that are being read",
                unreadOffsets::getAsLong);
        gauge("smoi.ledger.index.bytes", "The memory of the index of request ids, off the heap", indexBytes::getAsLong);
    }

    public void watchUnsafeLedgers(LongSupplier ledgers) {
        gauge("smoi.ledgers.unsafe", "Ledgers whose settings would stop the next start", ledgers::getAsLong);
    }

    public void watchOpenDoubts(DoubleSupplier doubts) {
        gauge("smoi.doubts.open", "Open doubts of all instances, or NaN until they are read", doubts::getAsDouble);
    }

    public void watchDisk(LongSupplier freeBytes, LongSupplier cacheBytes) {
        gauge("smoi.state.dir.free.bytes", "Room left on the disk under state-dir", freeBytes::getAsLong);
        gauge("smoi.ledger.cache.bytes", "The size of the ledger cache's files", cacheBytes::getAsLong);
    }

    public void watchHealth(BooleanSupplier live, BooleanSupplier ready) {
        gauge("smoi.live", "1 while /health/live passes", () -> live.getAsBoolean() ? 1 : 0);
        gauge("smoi.ready", "1 while /health/ready passes", () -> ready.getAsBoolean() ? 1 : 0);
    }

    private RouteMeters route(String route) {
        return Objects.requireNonNull(routes.get(route), route);
    }

    private Counter returnCodes(String retn) {
        return Counter.builder("smoi.smp.return.codes")
                .description("ACKs with a RETN other than 0")
                .tag("retn", retn)
                .register(registry);
    }

    private Counter settled(DoubtState verdict) {
        return Counter.builder("smoi.doubts.settled")
                .description("Doubts that the SMP's log settled")
                .tag("verdict", verdict.name())
                .register(registry);
    }

    private Counter counter(String name, String description) {
        return Counter.builder(name).description(description).register(registry);
    }

    private void gauge(String name, String description, Supplier<Number> value, String... labels) {
        // A bridge that starts again in the same process takes over from the one before.
        registry.find(name).tags(labels).gauges().forEach(registry::remove);
        Gauge.builder(name, value).description(description).tags(labels).register(registry);
    }
}
