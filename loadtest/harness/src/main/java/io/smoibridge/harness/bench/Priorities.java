package io.smoibridge.harness.bench;

import io.smoibridge.harness.host.HarnessException;
import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.load.LoadRun;
import io.smoibridge.harness.load.Measurement;
import io.smoibridge.harness.load.Pace;
import io.smoibridge.harness.load.Plan;
import io.smoibridge.harness.load.Target;
import io.smoibridge.harness.stack.BridgeProcess;
import io.smoibridge.harness.stack.BridgeSettings;
import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.wire.Format;
import io.smoibridge.simulator.JournalEntry;
import io.smoibridge.simulator.Simulator;
import java.time.Duration;
import java.util.Map;

/**
 * Times 20 top-ups a second on a high route, alone and beside a backlog on a low one. The SMP works off 200 commands a
 * second, which the bridge first has to find out, and is then told with {@code smp.max-rate}.
 */
final class Priorities {
    private static final int SMP_RATE = 200;
    private static final int HIGH_RATE = 20;
    private static final int WARM_UP = 40_000;
    private static final int WAITING = 110_000;
    private static final Duration SETTLE = Duration.ofSeconds(3);
    private static final Duration MEASURE = Duration.ofSeconds(15);

    /** @param smpPerSecond commands of both routes */
    record Phase(Latency.Millis highMs, double smpPerSecond) {}

    record Figures(double p99Ratio, double p99RatioWithMaxRate, Phase alone, Phase beside, Phase besideWithMaxRate) {}

    private Priorities() {}

    static void measure(Stage stage) {
        try (Backlog high = new Backlog(stage, Backlog.PARTITIONS, Backlog.KEYS);
                Backlog low = new Backlog(stage, Backlog.PARTITIONS, Backlog.KEYS);
                Trial trial = new Trial(stage, high, Trial.SMP_LATENCY)) {
            BridgeSettings settings = trial.defaults()
                    .route("priority", 1)
                    .addRoute(Map.of("requests", low.names.requests(), "replies", low.names.replies()));
            BridgeProcess bridge = trial.startBridge(Trial.BRIDGE, settings, stage.setup.jvm(Setup.HEAP));
            low.add(WARM_UP);
            Waits.until("the warm-up", () -> trial.smp.journal().size() == WARM_UP);

            trial.smp.faults().narrow(SMP_RATE);
            Phase alone = time(stage, trial, bridge);
            low.add(WAITING);
            Phase beside = time(stage, trial, bridge);
            bridge.reconfigure(settings.set("smp.max-rate", SMP_RATE));
            bridge.hangUp();
            Phase paced = time(stage, trial, bridge);

            requireEachRanOnce(trial, bridge);
            double p99 = alone.highMs().p99();
            stage.results.put(
                    "priority",
                    new Figures(beside.highMs().p99() / p99, paced.highMs().p99() / p99, alone, beside, paced));
            stage.deleteTopics(low.names.replies(), low.names.ledger());
        }
    }

    private static Phase time(Stage stage, Trial trial, BridgeProcess bridge) {
        long before = trial.smp.journal().size();
        long began = System.nanoTime();
        Measurement load = LoadRun.run(
                Target.of(trial.bootstrapServers(), trial.names, Format.AVRO),
                new Plan(Pace.steady(HIGH_RATE), SETTLE, stage.setup.scaled(MEASURE)),
                (id, n) -> Requests.topUp(id, Simulator.msisdn((int) (n % Backlog.KEYS)), 1),
                sample -> {});
        double perSecond = (trial.smp.journal().size() - before) / Probe.secondsSince(began);
        return new Phase(Latency.Millis.of(SteadyLoad.requireServed(load, Server.of(bridge))), perSecond);
    }

    private static void requireEachRanOnce(Trial trial, BridgeProcess bridge) {
        double doubts = Probe.metric(bridge, "smoi_doubts_opened_total");
        Server.of(bridge).stop();
        long writes = trial.smp.journal().stream()
                .map(JournalEntry::comment)
                .distinct()
                .count();
        if (doubts > 0 || writes != trial.smp.journal().size()) {
            throw new HarnessException("A write is in doubt or ran twice, so the figures are void.");
        }
    }
}
