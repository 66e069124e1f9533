package io.smoibridge.harness.bench;

import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.load.Measurement;
import java.time.Duration;

/** The scenarios that time each request, from when it was due to its committed reply. */
final class Latency {
    private static final Duration WARM_UP = Duration.ofSeconds(20);
    private static final Duration MEASURE = Duration.ofSeconds(15);
    private static final Duration HOT_KEY_SETTLE = Duration.ofSeconds(2);
    private static final Duration HOT_KEY_MEASURE = Duration.ofSeconds(8);
    private static final int QUEUED = 5_000;

    record Millis(double p50, double p90, double p99, double max) {
        static Millis of(Measurement load) {
            return new Millis(load.latencyMs(50), load.latencyMs(90), load.latencyMs(99), load.latencyMs(100));
        }
    }

    /** @param queuedAtEnd if 0, the key's queue did not last through the measurement */
    record HotKey(double p99Ratio, Millis besideMs, Millis aloneMs, int queuedAtStart, long queuedAtEnd) {}

    private Latency() {}

    static void steady(Stage stage) {
        try (SteadyLoad load = new SteadyLoad(stage, Backlog.PARTITIONS)) {
            Millis latency = Millis.of(load.send(WARM_UP, MEASURE));
            load.stopAndAudit();
            stage.results.put("latencyMs", latency);
        }
    }

    static void hotKey(Stage stage) {
        try (SteadyLoad load = new SteadyLoad(stage, 1)) {
            load.send(Duration.ZERO, WARM_UP);
            int queued = stage.setup.scaled(QUEUED);
            // The one subscriber that the other traffic leaves alone.
            load.topic.add(queued, () -> Backlog.KEYS);
            Millis beside = Millis.of(load.send(HOT_KEY_SETTLE, HOT_KEY_MEASURE));
            long left = buffered(load);
            Waits.until("the hot key's queue to drain", () -> {
                Waits.pause(Duration.ofMillis(500));
                return buffered(load) == 0;
            });
            // Last, so that any further warming of the JVM counts against the ratio.
            Millis alone = Millis.of(load.send(HOT_KEY_SETTLE, HOT_KEY_MEASURE));
            load.stopAndAudit();
            stage.results.put("hotKey", new HotKey(beside.p99() / alone.p99(), beside, alone, queued, left));
        }
    }

    private static long buffered(SteadyLoad load) {
        return (long) Probe.metric(load.bridge, "smoi_buffered_records");
    }
}
