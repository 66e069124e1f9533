package io.smoibridge.harness.bench;

import io.smoibridge.harness.stack.BridgeProcess;
import java.util.ArrayList;
import java.util.List;

/** How long a bridge on default settings takes to rebuild its cache from the ledger, and to come back after kill -9. */
final class Recovery {
    private static final int WRITES = 1_000_000;
    private static final int WAITING_AT_A_KILL = 100_000;
    private static final int FLOWING = 2_000;

    /** @param entries a claim and an outcome for each write */
    record Rebuild(double seconds, int writes, int entries, List<String> log) {}

    record Restart(Spread secondsToFirstReply, Spread secondsToEveryPartition) {}

    private final Stage stage;
    private final Setup setup;
    private final Backlog backlog;
    private final Trial trial;
    private final Replies replies;

    private Recovery(Stage stage, Backlog backlog, Trial trial, Replies replies) {
        this.stage = stage;
        this.setup = stage.setup;
        this.backlog = backlog;
        this.trial = trial;
        this.replies = replies;
    }

    static void measure(Stage stage) {
        try (Backlog backlog = new Backlog(stage, Backlog.PARTITIONS, Backlog.KEYS).add(stage.setup.scaled(WRITES));
                Trial trial = new Trial(stage, backlog, Trial.SMP_LATENCY);
                Replies replies = new Replies(trial)) {
            Recovery recovery = new Recovery(stage, backlog, trial, replies);
            Rebuild rebuild = recovery.rebuild();
            Restart restart = recovery.restart();
            new TrialAudit(stage, trial).requirePromises();
            stage.results.put("rebuild", rebuild);
            stage.results.put("restart", restart);
        }
    }

    private Rebuild rebuild() {
        Server filler = trial.start(Contender.BRIDGE);
        replies.untilCount(filler, backlog.size());
        filler.stop();
        stage.results.put("bytesPerWrite", Footprint.of(stage, trial, backlog.size()));

        long began = System.nanoTime();
        BridgeProcess bridge = start();
        Probe.awaitServing(bridge, backlog.partitions);
        double seconds = Probe.secondsSince(began);
        Server.of(bridge).stop();
        List<String> progress =
                bridge.log().lines().filter(line -> line.contains(" entries ")).toList();
        return new Rebuild(seconds, backlog.size(), 2 * backlog.size(), progress);
    }

    private Restart restart() {
        List<Double> first = new ArrayList<>();
        List<Double> every = new ArrayList<>();
        Server bridge = Server.of(start());
        for (int round = 0; round < setup.rounds(); round++) {
            backlog.add(WAITING_AT_A_KILL);
            replies.untilCount(bridge, replies.count() + FLOWING);

            long began = System.nanoTime();
            bridge.close();
            long deadAt = System.currentTimeMillis();
            bridge = Server.of(start());
            replies.until(bridge, () -> replies.partitionsSince(deadAt) > 0);
            first.add(Probe.secondsSince(began));
            if (replies.partitionsSince(deadAt) < backlog.partitions) {
                replies.until(bridge, () -> replies.partitionsSince(deadAt) == backlog.partitions);
            }
            every.add(Probe.secondsSince(began));
        }
        bridge.stop();
        return new Restart(Spread.of(first), Spread.of(every));
    }

    /** In another folder than the bridge that filled the ledger, so the first start has no cache. */
    private BridgeProcess start() {
        return trial.startBridge("heir", trial.defaults(), setup.jvm(Setup.HEAP));
    }
}
