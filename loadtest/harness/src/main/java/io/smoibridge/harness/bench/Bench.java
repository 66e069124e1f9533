package io.smoibridge.harness.bench;

import io.smoibridge.harness.host.Workspace;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Runs the scenarios one after another on one embedded broker. A figure is reported only once its run is audited. */
public final class Bench {

    record Conditions(
            int cores,
            String java,
            List<String> jvmOptions,
            Map<String, String> settings,
            double scale,
            int rounds,
            long warmUpSeconds,
            long measureSeconds) {}

    private Bench() {}

    public static void run(Setup setup, @Nullable Path json, PrintWriter out) {
        Set<Scenario> wanted = setup.scenarios();
        Rival.requireBuilt(Contender.BRIDGE);
        if (wanted.contains(Scenario.THROUGHPUT) || wanted.contains(Scenario.LATENCY)) {
            setup.contenders().forEach(Rival::requireBuilt);
        }
        if (wanted.contains(Scenario.WINDOW) || wanted.contains(Scenario.TAKEOVER)) {
            // The program that fills the window is in the same jar.
            Rival.requireBuilt(Contender.KAFKA_LOOP);
        }
        if (!Collections.disjoint(wanted, Set.of(Scenario.TENFOLD, Scenario.STALL, Scenario.WINDOW))) {
            MemoryWatch.requireLinux();
        }
        Results results = new Results(json, out);
        results.put("conditions", conditions(setup));
        try (Workspace workspace = Workspace.create("smoi-bench")) {
            Stage stage = new Stage(setup, results, workspace);
            Throughput throughput = new Throughput(stage);
            for (Scenario scenario : wanted) {
                out.println("Measuring " + scenario + ".");
                out.flush();
                switch (scenario) {
                    case THROUGHPUT -> throughput.contest();
                    case LATENCY -> Latency.steady(stage);
                    case PARTITIONS -> throughput.partitions();
                    case PARTITIONERS -> Partitioners.compare(stage);
                    case BASELINES -> throughput.baselines();
                    case NARROW -> NarrowSmp.measure(stage);
                    case SICK -> SickSmp.measure(stage);
                    case LIVE -> LiveChanges.measure(stage);
                    case PRIORITY -> Priorities.measure(stage);
                    case TENFOLD -> throughput.tenfold();
                    case HOTKEY -> Latency.hotKey(stage);
                    case SOAK -> Endurance.soak(stage);
                    case IDLE -> Endurance.idle(stage);
                    case STALL -> Stall.measure(stage);
                    case RECOVERY -> Recovery.measure(stage);
                    case WINDOW -> FullWindow.measure(stage, throughput);
                    case TAKEOVER -> Takeover.measure(stage);
                }
            }
        }
    }

    private static Conditions conditions(Setup setup) {
        return new Conditions(
                Runtime.getRuntime().availableProcessors(),
                Runtime.version().toString(),
                setup.jvm(Setup.HEAP),
                setup.settings(),
                setup.scale(),
                setup.rounds(),
                setup.warmUp().toSeconds(),
                setup.measure().toSeconds());
    }
}
