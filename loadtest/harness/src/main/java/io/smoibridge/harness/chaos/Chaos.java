package io.smoibridge.harness.chaos;

import io.smoibridge.harness.audit.Audit;
import io.smoibridge.harness.audit.Findings;
import io.smoibridge.harness.host.HarnessException;
import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.host.Workspace;
import io.smoibridge.harness.kafka.EmbeddedBroker;
import io.smoibridge.simulator.Simulator;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.stream.IntStream;

/** Runs bridge processes under steady load, strikes one fault after another, and audits the promises. */
public final class Chaos {
    /** Which runs leave their folder behind. */
    public enum Keep {
        FAILED,
        ALL,
        NONE
    }

    private final Plan plan;
    private final Workspace workspace;
    private final Report report;
    private final EmbeddedBroker broker;
    private final Simulator smp;
    private final Fleet fleet;

    private Chaos(Plan plan, Workspace workspace, Report report) {
        this.plan = plan;
        this.workspace = workspace;
        this.report = report;
        broker = workspace.start(() -> Tuning.startBroker(workspace.resolve("kafka")));
        smp = workspace.start(() -> Tuning.startSmp(plan.seed()));
        fleet = new Fleet(workspace, Tuning.bridge(plan, broker, smp));
    }

    /** Returns whether the run passed. */
    public static boolean run(Plan plan, Keep keep, PrintWriter out) {
        Report report = new Report(out);
        report.begin(plan);
        try (Workspace workspace = Workspace.create("smoi-chaos")) {
            Chaos chaos = new Chaos(plan, workspace, report);
            boolean passed = false;
            try {
                passed = chaos.runAndAudit();
            } finally {
                if (!Workspace.exiting() && (keep == Keep.ALL || (keep == Keep.FAILED && !passed))) {
                    out.println("The logs, the topics and the SMP's journal are in " + workspace.keepFiles());
                    JournalFile.write(chaos.smp.journal(), workspace.resolve("journal.tsv"));
                }
            }
            return passed;
        }
    }

    private boolean runAndAudit() {
        IntStream.rangeClosed(1, plan.instances()).forEach(fleet::launch);
        fleet.awaitReady();
        Traffic traffic = workspace.start(() -> new Traffic(broker.bootstrapServers(), plan));
        try {
            strikeAll(traffic);
            awaitSent(traffic, plan.requests());
            traffic.stopSending();
            awaitReplies(traffic);
        } catch (HarnessException e) {
            if (Workspace.exiting()) {
                throw e;
            }
            report.cutShort(String.valueOf(e.getMessage()));
            traffic.stopSending();
            int sent = traffic.sent();
            Waits.within(Tuning.SESSION_TIMEOUT.multipliedBy(5), () -> traffic.answered(sent));
        }
        long peakMemory = fleet.peakMemory();
        Findings findings = new Audit(broker.bootstrapServers(), Tuning.NAMES)
                .patience(Tuning.SESSION_TIMEOUT)
                .memory("A bridge's resident memory", peakMemory, Tuning.MEMORY_LIMIT)
                .run(smp.journal());
        return report.end(findings, peakMemory);
    }

    private void strikeAll(Traffic traffic) {
        Saboteur saboteur = new Saboteur(fleet, broker, smp, plan.seed());
        long done = 0;
        for (FaultKind kind : plan.schedule()) {
            // Spreads the faults over the requests, where there is time to spare.
            awaitSent(traffic, ++done * plan.requests() / (plan.faults() + 1));
            long start = System.nanoTime();
            String name = saboteur.strike(kind);
            awaitReplies(traffic);
            Duration took = Duration.ofNanos(System.nanoTime() - start);
            report.struck(new Strike(kind, name, took, traffic.takeDoubts()), traffic.sent());
        }
    }

    private void awaitSent(Traffic traffic, long count) {
        while (traffic.sent() < count) {
            int before = traffic.sent();
            fleet.await("the backlog to shrink", () -> traffic.sent() > before);
        }
    }

    private void awaitReplies(Traffic traffic) {
        int sent = traffic.sent();
        fleet.await("the replies to the first " + sent + " requests", () -> traffic.answered(sent));
    }
}
