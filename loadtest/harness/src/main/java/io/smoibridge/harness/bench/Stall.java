package io.smoibridge.harness.bench;

import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.stack.BridgeProcess;
import io.smoibridge.harness.stack.BridgeSettings;
import java.time.Duration;

/** Memory under a large backlog, while the SMP takes commands and answers none, and a second instance comes and goes. */
final class Stall {
    private static final int REQUESTS = 2_000_000;
    private static final Duration PHASE = Duration.ofSeconds(12);

    private Stall() {}

    static void measure(Stage stage) {
        Setup setup = stage.setup;
        try (Backlog backlog = new Backlog(stage, Backlog.PARTITIONS, Backlog.KEYS).add(setup.scaled(REQUESTS));
                Trial trial = new Trial(stage, backlog, Trial.SMP_LATENCY)) {
            trial.smp.faults().holdAcks();
            // With every slot in use, which is the most that the bridge can hold.
            BridgeSettings settings = trial.wide().set("smp.adaptive-limit", false);
            try (MemoryWatch memory = MemoryWatch.ofNewBridge(trial, settings, setup)) {
                BridgeProcess bridge = memory.bridge().awaitReady();
                hold(setup, bridge, Backlog.PARTITIONS);
                memory.mark("stalled");

                BridgeProcess second = trial.startBridge("second", trial.wide(), setup.jvm(Setup.SMALL_HEAP));
                hold(setup, bridge, Backlog.PARTITIONS / 2);
                memory.mark("after a second instance joined");

                Server.of(second).stop();
                hold(setup, bridge, Backlog.PARTITIONS);
                memory.mark("after it left");

                trial.smp.faults().releaseAcks();
                Server.of(bridge).stop();
                new TrialAudit(stage, trial).requirePromises();
                memory.report("stallMemory", stage.results);
            }
        }
    }

    private static void hold(Setup setup, BridgeProcess bridge, int partitions) {
        Waits.until("the bridge to hold " + partitions + " partitions", () -> {
            Waits.pause(Duration.ofMillis(500));
            return Probe.metric(bridge, "smoi_partitions") == partitions;
        });
        Waits.pause(setup.scaled(PHASE));
    }
}
