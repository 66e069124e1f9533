package io.smoibridge.service.tools.books;

import io.smoibridge.codec.catalogue.Catalogue;
import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.DoubtState;
import io.smoibridge.service.config.ClusterConfig;
import io.smoibridge.service.config.ExportFormat;
import io.smoibridge.service.doubts.Finding;
import io.smoibridge.service.doubts.UnrecordedDoubts;
import io.smoibridge.service.journal.Basis;
import io.smoibridge.service.tools.doubts.DoubtDesk;
import io.smoibridge.service.tools.doubts.DoubtFilter;
import io.smoibridge.service.tools.doubts.DoubtsTopic;
import io.smoibridge.service.tools.terminal.Terminal;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Gathers from the files and from Kafka what a {@link Reconciliation} needs, shows what it finds, and records its verdicts. */
public final class Reconciler implements AutoCloseable {
    private final ClusterConfig config;
    private final Catalogue catalogue;
    private final ExportFormat format;
    private final List<Path> files;
    private final @Nullable Period complete;
    private final Timing timing;
    private final DoubtsTopic topic;
    private final Terminal terminal;
    private final Map<Write, Finding> findings = new LinkedHashMap<>();

    /** @param complete in which the files have every row, if the operator says so */
    public Reconciler(
            ClusterConfig config,
            Catalogue catalogue,
            ExportFormat format,
            List<Path> files,
            @Nullable Period complete,
            Terminal terminal) {
        this.config = config;
        this.catalogue = catalogue;
        this.format = format;
        this.files = files;
        this.complete = complete;
        this.timing = new Timing(format.tolerance(), format.longestDelay(), complete);
        this.topic = new DoubtsTopic(config, terminal);
        this.terminal = terminal;
    }

    /** Judges only those open doubts, and reads only the writes around them. Returns whether there are any. */
    public boolean judge(DoubtFilter filter) {
        LogLayout layout = new LogLayout(format, format.commands().get(0));
        List<Write> open = topic.find(filter).stream()
                .map(entry -> Write.of(entry.doubt()))
                .toList();
        if (open.isEmpty()) {
            readRows(layout, row -> {});
            terminal.line(
                    "No open doubts match. 'smoi-bridge doubts list' shows their commands, and 'smoi-bridge reconcile' checks all writes.");
            return false;
        }
        Period around =
                new Period(open.get(0).sentAt(), open.get(open.size() - 1).sentAt());
        compare(layout, around, open, new Report(terminal, null));
        showFindings();
        return true;
    }

    /** Checks every write and row of the period, or of the time that the rows span. Returns whether all agree. */
    public boolean check(Report report) {
        for (ExportFormat.Rows rows : format.commands()) {
            LogLayout layout = new LogLayout(format, rows);
            Period period = complete != null ? complete : spanOf(layout);
            List<Write> open = topic
                    .find(doubt -> doubt.getState() == DoubtState.OPEN
                            && doubt.getCommand().equals(rows.command())
                            && period.contains(doubt.getSentAt()))
                    .stream()
                    .map(entry -> Write.of(entry.doubt()))
                    .toList();
            compare(layout, period, open, report);
        }
        boolean agree = report.conclude();
        if (!findings.isEmpty()) {
            terminal.line("");
            showFindings();
        }
        return agree && findings.values().stream().noneMatch(finding -> finding.state() == DoubtState.OPEN);
    }

    private Period spanOf(LogLayout layout) {
        Span span = new Span();
        readRows(layout, span);
        return span.first.isAfter(span.last)
                ? new Period(Instant.EPOCH, Instant.EPOCH)
                : new Period(span.first, span.last);
    }

    private record Counted(Reconciliation reconciliation, Report report, LogLayout layout, Period period)
            implements LogFiles.Reader {
        @Override
        public void add(LogRow row) {
            reconciliation.add(row);
            report.count(layout, row, period);
        }

        @Override
        public void leftOut(LogRow row) {
            reconciliation.leftOut(row);
        }

        @Override
        public void damaged(String why) {
            reconciliation.damaged(why);
            report.remark(why);
        }
    }

    private static final class Span implements LogFiles.Reader {
        Instant first = Instant.MAX;
        Instant last = Instant.MIN;

        @Override
        public void add(LogRow row) {
            first = row.time().isBefore(first) ? row.time() : first;
            last = row.time().isAfter(last) ? row.time() : last;
        }
    }

    private void compare(LogLayout layout, Period period, List<Write> open, Report report) {
        UnrecordedRules unrecorded = new UnrecordedRules(config.window(), catalogue.tag(layout.command()) != null);
        // All whose rows can lie in the period, or in the reach of one of its doubts.
        Period sent =
                period.widened(timing.longestDelay().plus(timing.tolerance().multipliedBy(2)));
        Period longer = unrecorded.datesOf(sent);
        List<Doubt> doubts =
                topic
                        .find(doubt -> (UnrecordedDoubts.includes(doubt) ? longer : sent).contains(doubt.getSentAt()))
                        .stream()
                        .map(DoubtsTopic.Entry::doubt)
                        .toList();
        try (Reconciliation reconciliation = new Reconciliation(layout, timing, unrecorded, open)) {
            readRows(layout, new Counted(reconciliation, report, layout, period));
            Progress read = new Progress(terminal, "writes read");
            Instant wholeSince = new WriteScan(config, sent, doubts, write -> {
                        reconciliation.add(write);
                        report.count(layout, write, period);
                        read.run();
                    })
                    .run(config.routes());
            Period checked = complete == null
                    ? period
                    : intersection(complete, sent.widened(timing.tolerance().negated()));
            findings.putAll(reconciliation.finish(
                    checked, wholeSince, report::add, new Progress(terminal, "writes and rows compared")));
            report.limits(layout.command(), period, wholeSince, reconciliation.uncheckedAtTheEdges());
        }
    }

    private static Period intersection(Period one, Period other) {
        return new Period(
                one.from().isAfter(other.from()) ? one.from() : other.from(),
                one.to().isBefore(other.to()) ? one.to() : other.to());
    }

    /** Throws {@link ToolException} if a row is wrong, since it might be the one that a doubt is about. */
    private void readRows(LogLayout layout, LogFiles.Reader rows) {
        LogFiles.read(files, format, layout, terminal, rows);
    }

    private void showFindings() {
        // Scripts count columns, so the source comes last, and only where an id does not tell the doubts apart.
        int columns =
                findings.keySet().stream().map(Write::requestId).distinct().count() == findings.size() ? 3 : 4;
        List<List<String>> rows = new ArrayList<>();
        rows.add(List.of("REQUEST ID", "VERDICT", "WHY", "SOURCE").subList(0, columns));
        findings.forEach((doubt, found) ->
                rows.add(List.of(doubt.requestId(), found.state().name(), found.why(), doubt.source())
                        .subList(0, columns)));
        terminal.table(rows);
        List<DoubtState> verdicts =
                findings.values().stream().map(Finding::state).toList();
        terminal.line("Found " + DoubtDesk.tally(verdicts) + ". Left open: "
                + verdicts.stream().filter(DoubtState.OPEN::equals).count() + ".");
    }

    public boolean hasVerdicts() {
        return findings.values().stream().anyMatch(found -> found.state() != DoubtState.OPEN);
    }

    /** Reads the doubts again, as a late ACK or a colleague may have settled some while the ledger was read. */
    public void record(String by) throws InterruptedException {
        Map<List<Object>, Finding> decided = new HashMap<>();
        findings.forEach((doubt, found) -> decided.put(doubt.name(), found));
        decided.values().removeIf(found -> found.state() == DoubtState.OPEN);
        Set<List<Object>> overtaken = new HashSet<>(decided.keySet());
        List<DoubtsTopic.Entry> settled = new ArrayList<>();
        for (DoubtsTopic.Entry entry : topic.find(doubt -> doubt.getState() == DoubtState.OPEN)) {
            List<Object> name = Write.of(entry.doubt()).name();
            Finding found = decided.get(name);
            if (found != null) {
                overtaken.remove(name);
                settled.add(entry.settled(found.state(), by, found.why()));
            }
        }
        topic.replace(settled, Basis.SMP_LOG, catalogue);
        overtaken.forEach(name ->
                terminal.remark(name.get(0) + " in " + name.get(1) + " was settled meanwhile, and is left as it is."));
        terminal.line("Recorded "
                + DoubtDesk.tally(
                        settled.stream().map(entry -> entry.doubt().getState()).toList()) + ".");
    }

    @Override
    public void close() {
        topic.close();
    }
}
