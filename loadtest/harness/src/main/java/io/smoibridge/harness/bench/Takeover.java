package io.smoibridge.harness.bench;

import io.smoibridge.harness.host.HarnessException;
import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.load.Measurement;
import io.smoibridge.harness.stack.BridgeProcess;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * With 10 million writes in the ledger and on default settings: how fast a first instance reads them, and the longest wait of
 * any request while a second one joins with no cache, and when the first is killed.
 */
final class Takeover {

    private static final int WRITES = 10_000_000;
    private static final Duration WARM_UP = Duration.ofSeconds(15);
    private static final Duration SETTLE = Duration.ofSeconds(2);
    private static final Duration LONGEST = Duration.ofMinutes(5);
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
        ColdStart coldStart = new ColdStart(writes / Probe.secondsSince(reading), Probe.secondsSince(began));

        List<BridgeProcess> second = new ArrayList<>();
        Wait join = underLoad(setup.scaled(WARM_UP), () -> {
            second.add(start("second"));
            Probe.awaitServing(second.get(0), Backlog.PARTITIONS / 2);
        });
        Wait kill = underLoad(SETTLE, () -> {
            first.kill();
            Probe.awaitServing(second.get(0), Backlog.PARTITIONS);
        });
        Server.of(second.get(0)).stop();
        return new Result(writes, coldStart, join, kill);
    }

    /** @param event returns when it is over, and the load goes on for a moment longer */
    private Wait underLoad(Duration warmUp, Runnable event) {
        AtomicBoolean over = new AtomicBoolean();
        CompletableFuture<Measurement> load =
                CompletableFuture.supplyAsync(() -> SteadyLoad.sendUntil(over::get, trial, warmUp, LONGEST));
        double seconds;
        try {
            Waits.pause(warmUp.plus(SETTLE));
            long began = System.nanoTime();
            event.run();
            seconds = Probe.secondsSince(began);
            Waits.pause(SETTLE);
        } finally {
            over.set(true);
        }
        Measurement measured = Waits.result("the load", load);
        if (measured.counts().unanswered() > 0) {
            throw new HarnessException("Requests were left unanswered: " + measured.counts());
        }
        return new Wait(
                measured.latencyMs(100) / 1e3, seconds, measured.counts().errors());
    }

    private BridgeProcess start(String name) {
        return trial.startBridge(name, trial.defaults(), setup.jvm(Setup.HEAP));
    }
}
