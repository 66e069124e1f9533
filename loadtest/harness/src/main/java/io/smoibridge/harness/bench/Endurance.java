package io.smoibridge.harness.bench;

import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.stack.BridgeProcess;
import java.time.Duration;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.DoubleSupplier;

/** A bridge left running: through the wrap of its producer's epoch at 32,767, and with nothing to do. */
final class Endurance {
    private static final int TRANSACTIONS = 33_500;
    private static final Duration STRETCH = Duration.ofSeconds(10);
    private static final Duration LOAD = Duration.ofSeconds(5);

    /** The JVM goes on compiling for a while after the load has gone. */
    private static final Duration SETTLE = Duration.ofSeconds(30);

    /** Long enough that one late compilation does not decide the figure. */
    private static final Duration IDLE = Duration.ofMinutes(2);

    /** @param producerIds Kafka gives a new one when the epoch is used up, so two show the wrap */
    record Soak(long transactions, long failedTransactions, long requests, Set<Long> producerIds) {}

    record Idle(double percentOfACore, long transactions, double seconds) {}

    private Endurance() {}

    static void soak(Stage stage) {
        try (SteadyLoad load = new SteadyLoad(stage, Backlog.PARTITIONS)) {
            Soak soak = soak(stage, load);
            load.stopAndAudit();
            stage.results.put("soak", soak);
        }
    }

    static void idle(Stage stage) {
        try (SteadyLoad load = new SteadyLoad(stage, Backlog.PARTITIONS)) {
            load.send(Duration.ZERO, LOAD);
            Idle idle = idle(stage.setup, load.bridge);
            load.stopAndAudit();
            stage.results.put("idle", idle);
        }
    }

    private static Soak soak(Stage stage, SteadyLoad load) {
        Set<Long> producerIds = new TreeSet<>();
        long requests = 0;
        do {
            requests += load.send(Duration.ZERO, STRETCH).counts().sent();
            Waits.result("the producers", stage.admin.listTransactions().all()).stream()
                    .filter(producer -> producer.transactionalId().startsWith(load.trial.group + "-"))
                    .forEach(producer -> producerIds.add(producer.producerId()));
        } while (transactions(load.bridge) < stage.setup.scaled(TRANSACTIONS));
        long failed = (long) Probe.metric(load.bridge, "smoi_commit_failures_total");
        return new Soak(transactions(load.bridge), failed, requests, producerIds);
    }

    private static Idle idle(Setup setup, BridgeProcess bridge) {
        long before = transactions(bridge);
        Waits.pause(setup.scaled(SETTLE));
        DoubleSupplier cores = Probe.cores(bridge.pid());
        Duration time = setup.scaled(IDLE);
        Waits.pause(time);
        double percent = 100 * cores.getAsDouble();
        return new Idle(percent, transactions(bridge) - before, time.toMillis() / 1e3);
    }

    private static long transactions(BridgeProcess bridge) {
        return (long) Probe.metric(bridge, "smoi_commit_duration_seconds_count");
    }
}
