package io.smoibridge.harness.bench;

import io.smoibridge.harness.host.HarnessException;
import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.stack.BridgeProcess;
import io.smoibridge.harness.stack.BridgeSettings;
import io.smoibridge.harness.stack.MountedFile;
import java.time.Duration;
import java.util.function.BooleanSupplier;

/** Changes the files of a bridge that works off a backlog, and sends no signal. A doubt or a rebalance fails the run. */
final class LiveChanges {
    private static final int BACKLOG = 100_000;
    private static final int RATE = 1_000;

    /** Keeps about 200 writes at the SMP. */
    private static final Duration SMP_LATENCY = Duration.ofMillis(200);

    private static final Duration GLANCE = Duration.ofSeconds(1);
    private static final String NEW_PASSWORD = "n3w-pass";

    /** Each time runs from the writing of the file. Those of a rate end with the first whole second at that rate. */
    record Figures(
            double passwordSeconds,
            double pauseSeconds,
            double resumeSeconds,
            double halvedRateSeconds,
            double perSecondBefore,
            double perSecondAfter) {}

    private final Trial trial;
    private final MountedFile password;
    private final BridgeSettings settings;
    private final BridgeProcess bridge;

    private LiveChanges(Stage stage, Trial trial) {
        this.trial = trial;
        password = new MountedFile(trial.folder("secret").resolve("password"), "demo");
        settings = trial.defaults()
                .set("smp.password", password.placeholder())
                .set("smp.max-rate", RATE)
                // At this level Kafka's client logs each time that it joins the group.
                .set("log.kafka-level", "info");
        bridge = trial.startBridge(Trial.BRIDGE, settings, stage.setup.jvm(Setup.HEAP));
    }

    static void measure(Stage stage) {
        try (Backlog backlog = new Backlog(stage, Backlog.PARTITIONS, Backlog.KEYS).add(BACKLOG);
                Trial trial = new Trial(stage, backlog, SMP_LATENCY)) {
            Figures figures = new LiveChanges(stage, trial).run();
            new TrialAudit(stage, trial).requireSuccess(Contender.BRIDGE);
            stage.results.put("live", figures);
        }
    }

    private Figures run() {
        Probe.awaitServing(bridge, Backlog.PARTITIONS);
        Waits.until("full speed", () -> perSecond() > 0.85 * RATE);
        long joins = joins();
        double before = perSecond();

        trial.smp.setPassword("demo", NEW_PASSWORD);
        double newPassword =
                seconds(() -> password.write(NEW_PASSWORD), () -> bridge.log().contains("Taken up: smp.password"));
        double pause = seconds(() -> set("paused", true), () -> perSecond() == 0);
        // Every session has to log in again.
        trial.smp.faults().closeLinks();
        double resume = seconds(() -> set("paused", false), () -> perSecond() > 0.85 * RATE);
        double halved = seconds(() -> set("smp.max-rate", RATE / 2), () -> Math.abs(perSecond() / RATE - 0.475) < 0.05);
        double after = perSecond();

        if (joins == 0 || joins() != joins || trial.smp.stats().refusedLogins() > 0) {
            throw new HarnessException(
                    "The group rebalanced, or a login was refused. The log ends:\n" + bridge.logTail());
        }
        Server.of(bridge).stop();
        return new Figures(newPassword, pause, resume, halved, before, after);
    }

    private void set(String key, Object value) {
        bridge.reconfigure(settings.set(key, value));
    }

    private long joins() {
        return bridge.log()
                .lines()
                .filter(line -> line.contains("Successfully joined group"))
                .count();
    }

    private double perSecond() {
        long before = trial.smp.journal().size();
        long began = System.nanoTime();
        Waits.pause(GLANCE);
        return (trial.smp.journal().size() - before) / Probe.secondsSince(began);
    }

    private static double seconds(Runnable change, BooleanSupplier inEffect) {
        long began = System.nanoTime();
        change.run();
        Waits.until("the change to take effect", inEffect);
        return Probe.secondsSince(began);
    }
}
