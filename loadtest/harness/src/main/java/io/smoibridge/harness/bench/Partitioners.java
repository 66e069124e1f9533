package io.smoibridge.harness.bench;

import io.smoibridge.harness.audit.Audit;
import io.smoibridge.harness.audit.Findings;
import io.smoibridge.harness.host.HarnessException;
import io.smoibridge.harness.stack.Partitioner;
import io.smoibridge.schemas.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleSupplier;

/**
 * The bridge's throughput for callers that partition by CRC32, over that for callers that partition as Java does.
 *
 * <p>A forwarded record joins the end of its home partition, so most replies come late, and any part of a run would
 * mislead. Each run therefore serves a warm-up backlog to its end, and is then timed over the whole of a second one.
 */
final class Partitioners {
    private static final int WARM_UP_REQUESTS = 1_000_000;
    private static final int REQUESTS = 1_000_000;

    record Comparison(double ratio, Spread crc32, Spread java) {}

    private Partitioners() {}

    static void compare(Stage stage) {
        List<Run> crc32 = new ArrayList<>();
        List<Run> java = new ArrayList<>();
        for (int round = 0; round < stage.setup.rounds(); round++) {
            crc32.add(run(stage, Partitioner.CRC32));
            java.add(run(stage, Partitioner.JAVA));
        }
        double ratio = Run.spread(crc32).median() / Run.spread(java).median();
        stage.results.put("partitioners", new Comparison(ratio, Run.spread(crc32), Run.spread(java)));
    }

    /** On a topic of its own, since forwarding adds records to it. */
    private static Run run(Stage stage, Partitioner partitioner) {
        try (Backlog backlog = new Backlog(stage, Backlog.PARTITIONS, Backlog.KEYS);
                Trial trial = new Trial(stage, backlog, Trial.SMP_LATENCY);
                Replies replies = new Replies(trial)) {
            backlog.addAtOnce(stage.setup.scaled(WARM_UP_REQUESTS), partitioner);
            Server bridge = trial.start(Contender.BRIDGE);
            replies.untilCount(bridge, backlog.size());
            backlog.addAtOnce(stage.setup.scaled(REQUESTS), partitioner);
            Run run = timeUntil(backlog.size(), bridge, replies);
            bridge.stop();
            audit(trial);
            stage.results.say("  bridge, callers by " + partitioner, run);
            return run;
        }
    }

    private static Run timeUntil(long lastReply, Server bridge, Replies replies) {
        long warmUp = replies.count();
        DoubleSupplier bridgeCores = Probe.cores(bridge.pid());
        DoubleSupplier harnessCores = Probe.cores(ProcessHandle.current().pid());
        long began = System.nanoTime();
        replies.untilCount(bridge, lastReply);
        double seconds = Probe.secondsSince(began);
        long timed = lastReply - warmUp;
        return new Run(timed / seconds, warmUp, timed, seconds, bridgeCores.getAsDouble(), harnessCores.getAsDouble());
    }

    private static void audit(Trial trial) {
        Findings findings = new Audit(trial.bootstrapServers(), trial.names).run(trial.smp.journal());
        if (!findings.breaches().isEmpty() || findings.count(Status.SUCCEEDED) != findings.requests()) {
            throw new HarnessException("The audit of the bridge failed, so its figures are void: " + findings + ".");
        }
    }
}
