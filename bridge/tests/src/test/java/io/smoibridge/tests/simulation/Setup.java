package io.smoibridge.tests.simulation;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.smoibridge.harness.host.Workspace;
import io.smoibridge.harness.stack.BridgeSettings;
import io.smoibridge.harness.stack.BusyCatalogue;
import io.smoibridge.harness.stack.Names;
import io.smoibridge.service.config.Configuration;
import io.smoibridge.service.config.Route;
import io.smoibridge.service.metrics.BridgeMetrics;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A bridge's settings. Each is read once, since that takes longer than a run.
 *
 * @param format1 as during an upgrade: nothing is forwarded, and no commit names its page
 * @param otherRules allows the same commands in other words, so that a reload has every partition restored
 */
record Setup(
        int slots,
        String drainTimeout,
        boolean format1,
        int routes,
        Duration window,
        boolean paused,
        boolean otherRules) {
    static final Names NAMES = Names.STANDARD;
    static final Duration SESSION_TIMEOUT = Duration.ofSeconds(2);
    static final int BUFFER_RECORDS = 4;

    /** Short, so that a run can outlast it. */
    static final Duration WINDOW = Duration.ofSeconds(20);

    /** Its drain outlasts every wait that the simulation makes without a fault. */
    static final Setup PATIENT = of(4, "20s", false);

    static final List<Setup> FORMAT_2 =
            List.of(PATIENT, of(1, "2s", false), of(2, "100ms", false), of(8, "5ms", false));
    static final Setup FORMAT_1 = of(4, "100ms", true);

    private static final String BUSY_CATALOGUE = BusyCatalogue.writeIn(Workspace.create("smoi-simulation"));
    private static final Map<Setup, Configuration> CONFIGS = new HashMap<>();
    private static final Map<Integer, BridgeMetrics> METRICS = new HashMap<>();

    private static Setup of(int slots, String drainTimeout, boolean format1) {
        return new Setup(slots, drainTimeout, format1, 1, WINDOW, false, false);
    }

    Setup withTwoRoutes() {
        return new Setup(slots, drainTimeout, format1, 2, window, paused, otherRules);
    }

    Setup withWindow(Duration length) {
        return new Setup(slots, drainTimeout, format1, routes, length, paused, otherRules);
    }

    Setup withPause(boolean on) {
        return new Setup(slots, drainTimeout, format1, routes, window, on, otherRules);
    }

    Setup withOtherRules() {
        return new Setup(slots, drainTimeout, format1, routes, window, paused, !otherRules);
    }

    List<String> requestTopics() {
        return config().cluster().routes().stream().map(Route::requests).toList();
    }

    BridgeMetrics metrics() {
        return METRICS.computeIfAbsent(
                routes, absent -> new BridgeMetrics(new SimpleMeterRegistry(), config().rules()));
    }

    Configuration config() {
        return CONFIGS.computeIfAbsent(this, Setup::read);
    }

    private Configuration read() {
        BridgeSettings settings = BridgeSettings.of("kafka.invalid:9092", 1, NAMES)
                .set("kafka.session.timeout.ms", SESSION_TIMEOUT.toMillis())
                .set("ledger.hold-format-1", format1)
                // Fewer than there may be, for some of the setups.
                .set("ledger.standby-partitions", slots / 2)
                .set("claim-lease", "1s")
                .set("topics.journal", NAMES.journal())
                .set("dedup-window", window.toSeconds() + "s")
                .set("clock-skew", "0s")
                .set("drain-timeout", drainTimeout)
                .set("paused", paused)
                .set("catalogue.files", List.of(BUSY_CATALOGUE))
                .set("limits.buffer-records", BUFFER_RECORDS)
                .set("smp.connections", 1)
                .set("smp.sessions-per-connection", 1)
                .set("smp.transactions-per-session", slots)
                .route("allow", otherRules ? List.of("MODI *", "DISP *") : List.of("*"));
        if (routes > 1) {
            settings.addRoute(Map.of("requests", "bulk.requests", "replies", NAMES.replies(), "priority", -1));
        }
        return Configuration.parse(settings.yaml(), "simulation", Map.of());
    }
}
