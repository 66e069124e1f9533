package io.smoibridge.harness.bench;

import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.load.Measurement;
import java.time.Duration;
import java.util.function.DoubleSupplier;

/** The scenarios that time each request, from when it was due to its committed reply. */
final class Latency {
    private static final Duration WARM_UP = Duration.ofSeconds(20);
    private static final Duration MEASURE = Duration.ofSeconds(15);
    private static final Duration COLD = Duration.ofSeconds(10);
    private static final int BURST = 300_000;
    private static final Duration SETTLE = Duration.ofSeconds(2);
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

    /** @param cores used by the contender while it was warm */
    private record Steady(Millis cold, Millis warm, double cores) {}

    /** The first run is not counted. It warms the broker and the caller up, whatever has or has not run before. */
    static void steady(Stage stage) {
        stage.results.say("  not counted", steady(stage, Contender.BRIDGE));
        Steady bridge = steady(stage, Contender.BRIDGE);
        stage.results.put("latencyMs", bridge.warm());
        stage.results.put("latencyCores", bridge.cores());
        stage.results.put("coldLatencyMs", bridge.cold());
        if (stage.setup.contenders().contains(Contender.PEER_REACTOR)) {
            stage.results.put("peerReactorLatency", steady(stage, Contender.PEER_REACTOR));
        }
    }

    /** The load begins as the process does. A burst then gives the compilers in seconds what minutes of that load would. */
    private static Steady steady(Stage stage, Contender contender) {
        Setup setup = stage.setup;
        try (Backlog topic = new Backlog(stage, Backlog.PARTITIONS, Backlog.KEYS);
                Trial trial = new Trial(stage, topic, Duration.ZERO)) {
            Server server = trial.start(contender);
            Measurement cold = SteadyLoad.requireServed(SteadyLoad.send(setup, trial, COLD, COLD), server);
            try (Replies replies = new Replies(trial)) {
                replies.untilCount(
                        server,
                        cold.counts().sent() + topic.add(setup.scaled(BURST)).size());
            }
            SteadyLoad.requireServed(SteadyLoad.send(setup, trial, Duration.ZERO, WARM_UP), server);
            DoubleSupplier cores = Probe.cores(server.pid());
            Measurement warm = SteadyLoad.requireServed(SteadyLoad.send(setup, trial, SETTLE, MEASURE), server);
            Steady steady = new Steady(Millis.of(cold), Millis.of(warm), cores.getAsDouble());
            server.stop();
            new TrialAudit(stage, trial).requireSuccess(contender);
            return steady;
        }
    }

    static void hotKey(Stage stage) {
        try (SteadyLoad load = new SteadyLoad(stage, 1)) {
            load.send(Duration.ZERO, WARM_UP);
            int queued = stage.setup.scaled(QUEUED);
            // The one subscriber that the other traffic leaves alone.
            load.topic.add(queued, () -> Backlog.KEYS);
            Millis beside = Millis.of(load.send(SETTLE, HOT_KEY_MEASURE));
            long left = buffered(load);
            Waits.until("the hot key's queue to drain", () -> {
                Waits.pause(Duration.ofMillis(500));
                return buffered(load) == 0;
            });
            // Last, so that any further warming of the JVM counts against the ratio.
            Millis alone = Millis.of(load.send(SETTLE, HOT_KEY_MEASURE));
            load.stopAndAudit();
            stage.results.put("hotKey", new HotKey(beside.p99() / alone.p99(), beside, alone, queued, left));
        }
    }

    private static long buffered(SteadyLoad load) {
        return (long) Probe.metric(load.bridge, "smoi_buffered_records");
    }
}
