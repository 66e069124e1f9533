package io.smoibridge.harness.chaos;

import io.smoibridge.harness.audit.Audit;
import io.smoibridge.harness.audit.Books;
import io.smoibridge.harness.audit.Findings;
import io.smoibridge.harness.audit.RecoveryAudit;
import io.smoibridge.harness.chaos.Plan.Keep;
import io.smoibridge.harness.host.HarnessException;
import io.smoibridge.harness.host.Home;
import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.host.Workspace;
import io.smoibridge.harness.kafka.Broker;
import io.smoibridge.harness.kafka.BrokerCluster;
import io.smoibridge.harness.kafka.TopicReader;
import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.DoubtState;
import io.smoibridge.simulator.Simulator;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Kafka, the SMP and the bridges under steady load. A script disturbs them, and the audit follows. For one thread. */
final class Testbed {
    /** That which the bridges and callers use now. */
    Broker kafka;

    final Simulator smp;
    final Fleet fleet;
    final Traffic traffic;
    private final Plan plan;
    private final Report report;
    private final Workspace workspace;
    private final boolean hasJournal;
    private @Nullable RecoveryAudit recoveryAudit;

    private Testbed(Plan plan, Path build, Workspace workspace, Routing routing, Report report) {
        this.plan = plan;
        this.report = report;
        this.workspace = workspace;
        this.hasJournal = build.equals(Home.folder());
        kafka = workspace.start(() -> Tuning.startKafka(plan, workspace.resolve("kafka")));
        if (kafka instanceof BrokerCluster cluster) {
            Tuning.createTopics(plan, cluster);
        }
        smp = workspace.start(() -> Tuning.startSmp(plan));
        fleet = new Fleet(workspace, Tuning.bridge(plan, kafka, smp, build, workspace));
        traffic = workspace.start(() -> new Traffic(kafka.bootstrapServers(), plan, routing));
    }

    /**
     * Returns whether the run passed.
     *
     * @param build the folder of the bridge that all instances run at first
     */
    static boolean run(Plan plan, Path build, Routing routing, Report report, Consumer<Testbed> script) {
        try (Workspace workspace = Workspace.create("smoi-chaos")) {
            Testbed testbed = new Testbed(plan, build, workspace, routing, report);
            boolean passed = false;
            try {
                IntStream.rangeClosed(1, plan.instances()).forEach(instance -> testbed.fleet.launch(instance, build));
                testbed.fleet.awaitReady();
                testbed.playUnderLoad(script);
                passed = testbed.audit();
            } finally {
                if (!Workspace.exiting() && (plan.keep() == Keep.ALL || (plan.keep() == Keep.FAILED && !passed))) {
                    report.kept(workspace.keepFiles());
                    JournalFile.write(testbed.smp.journal(), workspace.resolve("journal.tsv"));
                }
            }
            return passed;
        }
    }

    /**
     * Runs a fault, waits until every request sent during it has its reply, and reports the doubts that it left.
     *
     * @param fault returns its name once its cause is gone
     */
    void strike(FaultKind kind, Supplier<String> fault) {
        long start = System.nanoTime();
        String name = fault.get();
        awaitReplies();
        Duration took = Duration.ofNanos(System.nanoTime() - start);
        report.struck(
                new Strike(kind, name, took, traffic.takeDoubts(), kind.mostDoubts(plan.brokers(), plan.instances())),
                traffic.sent());
    }

    void note(String text) {
        report.note(text);
    }

    /** Takes the place of the usual audit, once a fault has asked for it. */
    RecoveryAudit recoveryAudit() {
        if (recoveryAudit == null) {
            recoveryAudit = new RecoveryAudit(kafka.bootstrapServers(), Tuning.NAMES);
        }
        return recoveryAudit;
    }

    Broker startSecondKafka() {
        return workspace.start(() -> Tuning.startKafka(plan, workspace.resolve("second-kafka")));
    }

    /** For when the bridges and the callers have stopped. */
    void moveTo(Broker other) {
        kafka = other;
        fleet.moveTo(other.bootstrapServers());
        traffic.moveTo(other.bootstrapServers());
    }

    void awaitSent(long count) {
        while (traffic.sent() < count) {
            int before = traffic.sent();
            fleet.await("the backlog to shrink", () -> traffic.sent() > before);
        }
    }

    /** Of all requests that have been sent by now. */
    void awaitReplies() {
        int sent = traffic.sent();
        fleet.await("the replies to the first " + sent + " requests", () -> traffic.answered(sent));
    }

    private void playUnderLoad(Consumer<Testbed> script) {
        traffic.startSending();
        try {
            script.accept(this);
            traffic.stopSending();
            awaitReplies();
        } catch (HarnessException e) {
            if (Workspace.exiting()) {
                throw e;
            }
            report.cutShort(String.valueOf(e.getMessage()));
            traffic.stopSending();
            int sent = traffic.sent();
            Waits.within(Tuning.sessionTimeout(plan).multipliedBy(5), () -> traffic.answered(sent));
        }
    }

    private boolean audit() {
        if (plan.settle()) {
            Settling.await(kafka.bootstrapServers());
        }
        long peakMemory = fleet.peakMemory();
        Findings findings = judge(peakMemory);
        if (plan.settle()) {
            report.requireSettled(findings, Settling.LEAST_PERCENT);
        }
        if (hasJournal && recoveryAudit == null) {
            checkBooks(findings);
        }
        return report.end(findings, peakMemory);
    }

    /** An operator settles the doubts that are left, and then the journal alone must give every balance. */
    private void checkBooks(Findings findings) {
        List<Doubt> open = findings.doubts().stream()
                .filter(doubt -> doubt.getState() == DoubtState.OPEN)
                .toList();
        // A bridge that asks the SMP's log could get in first, and the tool takes the same verdict again.
        if (!open.isEmpty()) {
            new BridgeTool(fleet.get(1)).settle(open, Books.idsThatRan(smp.journal()));
        }
        Books books = new Books();
        try (TopicReader journal = new TopicReader(kafka.bootstrapServers(), Tuning.NAMES.journal())) {
            journal.readToEnd(books::read);
        }
        report.booked(books.size(), books.differencesFrom(smp.journal()));
    }

    private Findings judge(long peakMemory) {
        String memory = "A bridge's resident memory";
        if (recoveryAudit == null) {
            return new Audit(kafka.bootstrapServers(), Tuning.NAMES)
                    .patience(Tuning.sessionTimeout(plan))
                    .memory(memory, peakMemory, Tuning.MEMORY_LIMIT)
                    .run(smp.journal());
        }
        // A second reply, or one that no caller waits for, may still be on its way.
        Waits.pause(Tuning.sessionTimeout(plan));
        Findings findings =
                recoveryAudit.memory(memory, peakMemory, Tuning.MEMORY_LIMIT).run(smp.journal());
        report.allowed(recoveryAudit.losses());
        return findings;
    }
}
