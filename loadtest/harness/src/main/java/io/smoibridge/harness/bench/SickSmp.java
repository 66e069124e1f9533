package io.smoibridge.harness.bench;

import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.host.Workspace;
import io.smoibridge.harness.stack.BridgeProcess;
import io.smoibridge.harness.stack.BridgeSettings;
import io.smoibridge.harness.stack.BusyCatalogue;
import io.smoibridge.simulator.Sickness;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/**
 * The bridge on default settings, with a large backlog, through five minutes of each of the simulator's sicknesses. Each
 * has a bridge and an SMP of its own. They overlap, since a bridge that waits takes no processor time.
 */
final class SickSmp {

    /** Well over 100,000 still wait when the sickness begins. */
    private static final int REQUESTS = 200_000;

    /** Keeps every slot full at a rate that leaves the cores free. */
    private static final Duration SMP_LATENCY = Duration.ofMillis(200);

    private static final Duration SICK_FOR = Duration.ofMinutes(5);
    private static final Duration SETTLING = Duration.ofSeconds(5);
    private static final Duration GLANCE = Duration.ofSeconds(1);

    /** So that no two bridges start, or recover, together. */
    private static final Duration APART = Duration.ofSeconds(8);

    /**
     * What one sickness cost.
     *
     * @param slotsInUse when it began: by commands at the SMP, and by writes whose claims were committing
     * @param secondsToFullSpeed from the SMP's recovery to the end of the first second with nine tenths of the earlier rate
     */
    record Figures(int slotsInUse, int atTheSmp, long waiting, long doubts, double secondsToFullSpeed) {}

    private SickSmp() {}

    static void measure(Stage stage) {
        Map<Sickness, Future<Figures>> running = new EnumMap<>(Sickness.class);
        Map<Sickness, Figures> figures = new EnumMap<>(Sickness.class);
        Map<Sickness, Trial> trials = new EnumMap<>(Sickness.class);
        ExecutorService threads = Executors.newCachedThreadPool();
        try (Workspace workspace = Workspace.create("smoi-sick")) {
            for (Sickness sickness : Sickness.values()) {
                Backlog backlog =
                        workspace.start(() -> new Backlog(stage, Backlog.PARTITIONS, Backlog.KEYS).add(REQUESTS));
                trials.put(sickness, workspace.start(() -> new Trial(stage, backlog, SMP_LATENCY)));
            }
            String catalogue = BusyCatalogue.writeIn(workspace);
            trials.forEach((sickness, trial) -> {
                BridgeSettings settings = trial.defaults().set("catalogue.files", List.of(catalogue));
                BridgeProcess bridge = trial.startBridge("bridge", settings, stage.setup.jvm(Setup.SMALL_HEAP))
                        .awaitReady();
                running.put(sickness, threads.submit(() -> endure(sickness, trial, bridge, stage.setup)));
                Waits.pause(APART);
            });
            Waits.pause(stage.setup.scaled(SICK_FOR));
            running.forEach((sickness, result) -> figures.put(sickness, Waits.result(sickness.toString(), result)));
            trials.values().forEach(trial -> new TrialAudit(stage, trial).requirePromises());
        } finally {
            threads.shutdownNow();
        }
        stage.results.put("sick", figures);
    }

    private static Figures endure(Sickness sickness, Trial trial, BridgeProcess bridge, Setup setup) {
        Waits.pause(SETTLING);
        double fullSpeed = successesPerSecond(bridge, SETTLING);
        int slots = (int) Probe.metric(bridge, "smoi_smp_limit");
        long waiting = REQUESTS - trial.smp.journal().size();
        int atTheSmp = trial.smp.stats().open();

        trial.smp.faults().sicken(sickness);
        // A bridge gets over forgotten sessions at once, and would use up its backlog.
        Waits.pause(sickness == Sickness.FORGETFUL ? SETTLING : setup.scaled(SICK_FOR));
        trial.smp.faults().recover();

        long recovered = System.nanoTime();
        Waits.until("full speed after " + sickness, () -> successesPerSecond(bridge, GLANCE) >= 0.9 * fullSpeed);
        double seconds = Probe.secondsSince(recovered);
        long doubts = (long) Probe.metric(bridge, "smoi_doubts_opened_total");
        Server.of(bridge).stop();
        return new Figures(slots, atTheSmp, waiting, doubts, seconds);
    }

    private static double successesPerSecond(BridgeProcess bridge, Duration over) {
        double before = successes(bridge);
        long began = System.nanoTime();
        Waits.pause(over);
        return (successes(bridge) - before) / Probe.secondsSince(began);
    }

    private static double successes(BridgeProcess bridge) {
        return bridge.metrics().orElseThrow().sum("smoi_requests_total", "status=SUCCEEDED");
    }
}
