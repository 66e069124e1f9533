package io.smoibridge.harness.bench;

import io.smoibridge.harness.host.HarnessException;
import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.load.Measurement;
import io.smoibridge.harness.stack.BridgeProcess;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * With 10 million writes in the ledger and on default settings: how fast a first instance reads them, and the longest wait of
 * any request while a second one joins with no cache, and when the first is killed.
 */
final class Takeover {

    private static final int WRITES = 10_000_000;
    private static final Duration SETTLE = Duration.ofSeconds(5);
    private static final Duration JOINING = Duration.ofSeconds(40);
    private static final Duration DYING = Duration.ofSeconds(25);
    private static final Duration LOOK_EVERY = Duration.ofMillis(100);

    /**
     * @param writesPerSecond while it was reading
     * @param secondsToServe from the start of the process
     */
    record ColdStart(double writesPerSecond, double secondsToServe) {}

    /** @param secondsToServe from the event until the second instance served its partitions */
    record Wait(double longestWaitSeconds, double secondsToServe, long unknown) {}

    record Result(int writes, ColdStart coldStart, Wait coldJoin, Wait kill) {}

    private final Setup setup;
    private final Trial trial;

    private Takeover(Setup setup, Trial trial) {
        this.setup = setup;
        this.trial = trial;
    }

    static void measure(Stage stage) {
        try (Backlog topic = new Backlog(stage, Backlog.PARTITIONS, Backlog.KEYS);
                Trial trial = new Trial(stage, topic, Trial.SMP_LATENCY)) {
            Result result = new Takeover(stage.setup, trial).measure(stage.setup.scaled(WRITES));
            new TrialAudit(stage, trial).requirePromises();
            stage.results.put("takeover", result);
        }
    }

    private Result measure(int writes) {
        Rival.fill("ledger", writes, trial, trial.folder("filler"));
        long began = System.nanoTime();
        BridgeProcess first = start("first");
        Waits.until("the first instance to be given its partitions", () -> {
            Waits.pause(LOOK_EVERY);
            return first.log().contains("Assigned ") || !first.isAlive();
        });
        long reading = System.nanoTime();
        Probe.awaitServing(first, Backlog.PARTITIONS);
        ColdStart coldStart = new ColdStart(writes / secondsSince(reading), secondsSince(began));

        List<BridgeProcess> second = new ArrayList<>();
        Wait join = underLoad(JOINING, () -> {
            second.add(start("second"));
            Probe.awaitServing(second.get(0), Backlog.PARTITIONS / 2);
        });
        Wait kill = underLoad(DYING, () -> {
            first.kill();
            Probe.awaitServing(second.get(0), Backlog.PARTITIONS);
        });
        Server.of(second.get(0)).stop();
        return new Result(writes, coldStart, join, kill);
    }

    /** @param event returns when it is over, which must be before the load ends */
    private Wait underLoad(Duration time, Runnable event) {
        // Only the number of writes is scaled, since a start and a session time-out take as long at any scale.
        CompletableFuture<Measurement> load =
                CompletableFuture.supplyAsync(() -> SteadyLoad.sendUnscaled(trial, SETTLE, time));
        Waits.pause(SETTLE.plusSeconds(1));
        long began = System.nanoTime();
        event.run();
        double seconds = secondsSince(began);
        Measurement measured = Waits.result("the load", load);
        if (seconds > time.toSeconds() - 1
                || measured.counts().unanswered() + measured.counts().unsent() > 0) {
            throw new HarnessException(
                    "The load did not outlast a takeover of " + seconds + " s: " + measured.counts());
        }
        return new Wait(
                measured.latencyMs(100) / 1e3, seconds, measured.counts().errors());
    }

    private BridgeProcess start(String name) {
        return trial.startBridge(name, trial.defaults(), setup.jvm(Setup.HEAP));
    }

    private static double secondsSince(long nanos) {
        return (System.nanoTime() - nanos) / 1e9;
    }
}
