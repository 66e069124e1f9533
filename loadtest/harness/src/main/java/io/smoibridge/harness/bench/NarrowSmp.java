package io.smoibridge.harness.bench;

import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.stack.BridgeProcess;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** The bridge on default settings, before an SMP that works off one queue at a set rate. Any UNKNOWN fails the audit. */
final class NarrowSmp {

    private static final int SLOW_RATE = 20;
    private static final int SLOW_BACKLOG = 1_500;
    private static final List<Integer> CHANGING_RATES = List.of(2_000, 200, 2_000);
    private static final int CHANGING_BACKLOG = 150_000;
    private static final Duration PHASE = Duration.ofSeconds(20);

    /** The share is what the bridge had the SMP run, over what the SMP could have. */
    record Phase(int smpPerSecond, double share) {}

    record Figures(Phase slow, List<Phase> changing) {}

    private NarrowSmp() {}

    static void measure(Stage stage) {
        stage.results.put("narrow", new Figures(slow(stage), changing(stage)));
    }

    private static Phase slow(Stage stage) {
        try (Backlog backlog =
                        new Backlog(stage, Backlog.PARTITIONS, Backlog.KEYS).add(stage.setup.scaled(SLOW_BACKLOG));
                Trial trial = new Trial(stage, backlog, Trial.SMP_LATENCY);
                Replies replies = new Replies(trial)) {
            Server bridge = start(stage, trial, SLOW_RATE);
            Phase phase = time(trial, SLOW_RATE, () -> replies.untilCount(bridge, backlog.size()));
            bridge.stop();
            new TrialAudit(stage, trial).requireSuccess(Contender.BRIDGE);
            return phase;
        }
    }

    private static List<Phase> changing(Stage stage) {
        try (Backlog backlog = new Backlog(stage, Backlog.PARTITIONS, Backlog.KEYS).add(CHANGING_BACKLOG);
                Trial trial = new Trial(stage, backlog, Trial.SMP_LATENCY)) {
            Server bridge = start(stage, trial, CHANGING_RATES.get(0));
            List<Phase> phases = new ArrayList<>();
            for (int rate : CHANGING_RATES) {
                trial.smp.faults().narrow(rate);
                phases.add(time(trial, rate, () -> Waits.pause(stage.setup.scaled(PHASE))));
            }
            bridge.stop();
            new TrialAudit(stage, trial).requireSuccess(Contender.BRIDGE);
            return phases;
        }
    }

    /** Returns once the SMP has run its first command. */
    private static Server start(Stage stage, Trial trial, int rate) {
        trial.smp.faults().narrow(rate);
        BridgeProcess bridge = trial.startBridge("bridge", trial.defaults(), stage.setup.jvm(Setup.HEAP));
        Waits.until("the first command", () -> trial.smp.journal().size() > 0);
        return Server.of(bridge);
    }

    private static Phase time(Trial trial, int rate, Runnable wait) {
        long before = trial.smp.journal().size();
        long began = System.nanoTime();
        wait.run();
        double seconds = Probe.secondsSince(began);
        return new Phase(rate, (trial.smp.journal().size() - before) / seconds / rate);
    }
}
