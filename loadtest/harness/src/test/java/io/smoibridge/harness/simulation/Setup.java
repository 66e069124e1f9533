package io.smoibridge.harness.simulation;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.smoibridge.harness.stack.BridgeSettings;
import io.smoibridge.harness.stack.Names;
import io.smoibridge.service.config.BridgeConfig;
import io.smoibridge.service.ops.metrics.BridgeMetrics;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/** A bridge's settings with its meters. There are few, made once, since reading settings takes longer than a run. */
record Setup(BridgeConfig config, BridgeMetrics metrics) {

    static final Names NAMES = Names.STANDARD;
    static final Duration SESSION_TIMEOUT = Duration.ofSeconds(2);
    static final int BUFFER_RECORDS = 4;

    /** Short, so that a run can outlast it. */
    static final Duration WINDOW = Duration.ofSeconds(20);

    /** Its drain outlasts every wait that the simulation makes without a fault. */
    static final Setup PATIENT = of(4, "20s", false);

    /** As during an upgrade: nothing is forwarded, and no commit names its page. */
    static final Setup FORMAT_1 = of(4, "100ms", true);

    static final List<Setup> ALL =
            List.of(PATIENT, FORMAT_1, of(1, "2s", false), of(2, "100ms", false), of(8, "5ms", false));

    private static Setup of(int slots, String drainTimeout, boolean format1) {
        String yaml = BridgeSettings.of("kafka.invalid:9092", 1, NAMES)
                .set("kafka.session.timeout.ms", SESSION_TIMEOUT.toMillis())
                .set("ledger.hold-format-1", format1)
                // Fewer than there may be, for some of the setups.
                .set("ledger.standby-partitions", slots / 2)
                .set("claim-lease", "1s")
                .set("dedup-window", WINDOW.toSeconds() + "s")
                .set("clock-skew", "0s")
                .set("drain-timeout", drainTimeout)
                .set("limits.buffer-records", BUFFER_RECORDS)
                .set("smp.connections", 1)
                .set("smp.sessions-per-connection", 1)
                .set("smp.transactions-per-session", slots)
                .yaml();
        BridgeConfig config = BridgeConfig.parse(yaml, "simulation", Map.of());
        return new Setup(config, new BridgeMetrics(new SimpleMeterRegistry(), config));
    }
}
