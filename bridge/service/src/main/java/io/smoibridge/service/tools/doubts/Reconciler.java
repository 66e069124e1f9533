package io.smoibridge.service.tools.doubts;

import io.smoibridge.schemas.DoubtState;
import io.smoibridge.service.config.ClusterConfig;
import io.smoibridge.service.config.CommandRules;
import io.smoibridge.service.doubts.UnrecordedDoubts;
import io.smoibridge.service.tools.doubts.DoubtsTopic.Entry;
import io.smoibridge.service.tools.doubts.reconcile.Finding;
import io.smoibridge.service.tools.doubts.reconcile.LogExport;
import io.smoibridge.service.tools.doubts.reconcile.Period;
import io.smoibridge.service.tools.doubts.reconcile.Reconciliation;
import io.smoibridge.service.tools.doubts.reconcile.Timing;
import io.smoibridge.service.tools.doubts.reconcile.UnrecordedRules;
import io.smoibridge.service.tools.doubts.reconcile.Write;
import io.smoibridge.service.tools.terminal.Terminal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Gathers from Kafka what a {@link Reconciliation} needs, shows its findings, and records them. */
public final class Reconciler implements AutoCloseable {
    private final ClusterConfig config;
    private final CommandRules rules;
    private final DoubtsTopic topic;
    private final Terminal terminal;

    public Reconciler(ClusterConfig config, CommandRules rules, Terminal terminal) {
        this.config = config;
        this.rules = rules;
        this.topic = new DoubtsTopic(config, terminal);
        this.terminal = terminal;
    }

    /**
     * Judges the open doubts of the filter's one command.
     *
     * @param by who records the verdicts, or null to only show them
     */
    public void run(DoubtFilter filter, LogExport export, Timing timing, @Nullable String by)
            throws InterruptedException {
        List<Finding> findings = judge(filter, export, timing);
        if (findings.isEmpty()) {
            terminal.line("No open doubts match. 'smoi-bridge doubts list' shows their commands.");
            return;
        }
        show(findings);
        if (by == null) {
            terminal.line("Nothing was recorded. Add --record to record these verdicts.");
        } else {
            record(filter, findings, by);
        }
    }

    private List<Finding> judge(DoubtFilter filter, LogExport export, Timing timing) {
        List<Write> open = topic.find(filter).stream()
                .map(entry -> Write.of(entry.doubt()))
                .toList();
        if (open.isEmpty()) {
            return List.of();
        }
        String command = filter.commands().get(0);
        UnrecordedRules unrecorded =
                new UnrecordedRules(config.window(), rules.catalogue().tag(command) != null);
        Reconciliation reconciliation = new Reconciliation(export, timing, unrecorded, command, open);
        Period period = reconciliation.period();
        Period longer = reconciliation.unrecordedPeriod();
        topic.find(doubt -> (UnrecordedDoubts.includes(doubt) ? longer : period).contains(doubt.getSentAt()))
                .forEach(entry -> reconciliation.doubted(Write.of(entry.doubt())));
        return reconciliation.findings(new LedgerScan(config, reconciliation).run());
    }

    private void show(List<Finding> findings) {
        List<List<String>> rows = new ArrayList<>();
        rows.add(List.of("REQUEST ID", "VERDICT", "WHY", "SOURCE"));
        findings.forEach(found -> rows.add(List.of(
                found.doubt().requestId(),
                found.verdict().name(),
                found.why(),
                found.doubt().source())));
        // Scripts count columns, so the source comes last, and only where an id does not tell the doubts apart.
        boolean idsDiffer = findings.stream()
                        .map(found -> found.doubt().requestId())
                        .distinct()
                        .count()
                == findings.size();
        terminal.table(rows.stream()
                .map(row -> idsDiffer ? row.subList(0, row.size() - 1) : row)
                .toList());
        List<DoubtState> verdicts = findings.stream().map(Finding::verdict).toList();
        terminal.line("Found " + DoubtDesk.tally(verdicts) + ". Left open: "
                + verdicts.stream().filter(DoubtState.OPEN::equals).count() + ".");
    }

    /** Reads the doubts again, as a late ACK or a colleague may have settled some while the ledger was read. */
    private void record(DoubtFilter filter, List<Finding> findings, String by) throws InterruptedException {
        Map<Write, Finding> decided = new HashMap<>();
        findings.stream()
                .filter(found -> found.verdict() != DoubtState.OPEN)
                .forEach(found -> decided.put(found.doubt(), found));
        List<Entry> settled = new ArrayList<>();
        Set<Write> overtaken = new HashSet<>(decided.keySet());
        for (Entry entry : topic.find(filter)) {
            Finding found = decided.get(Write.of(entry.doubt()));
            if (found != null) {
                overtaken.remove(found.doubt());
                settled.add(entry.settled(found.verdict(), by, found.why()));
            }
        }
        topic.replace(settled);
        overtaken.forEach(doubt -> terminal.remark(
                doubt.requestId() + " in " + doubt.source() + " was settled meanwhile, and is left as it is."));
        terminal.line("Recorded "
                + DoubtDesk.tally(
                        settled.stream().map(entry -> entry.doubt().getState()).toList()) + ".");
    }

    @Override
    public void close() {
        topic.close();
    }
}
