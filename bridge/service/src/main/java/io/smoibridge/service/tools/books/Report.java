package io.smoibridge.service.tools.books;

import static java.util.Objects.requireNonNull;

import io.smoibridge.schemas.DoubtState;
import io.smoibridge.service.tools.terminal.Terminal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What a reconciliation has found: totals and the first differences on the terminal, and all of them in a file if one is wanted. */
public final class Report {
    private static final int SHOWN = 20;
    private static final List<Listing.Column> COLUMNS = List.of(
            Listing.Column.text("kind"),
            Listing.Column.text("requestId"),
            Listing.Column.text("key"),
            new Listing.Column("time", Listing.Kind.TIME),
            Listing.Column.text("row"),
            Listing.Column.text("detail"),
            Listing.Column.text("source"),
            Listing.Column.text("sent"));

    private final Terminal terminal;
    private final @Nullable Listing file;
    private final Totals totals = new Totals();
    private final Map<Difference.Kind, Long> counts = new EnumMap<>(Difference.Kind.class);
    private final List<List<String>> first = new ArrayList<>();
    private final List<String> limits = new ArrayList<>();
    private boolean whole = true;

    Report(Terminal terminal, @Nullable Listing file) {
        this.terminal = terminal;
        this.file = file;
    }

    /** The file, if there is one, takes every difference in that form. */
    public static Report of(Terminal terminal, @Nullable Terminal file, Listing.Form form) {
        return new Report(terminal, file == null ? null : new Listing(form, COLUMNS, file));
    }

    void count(LogLayout layout, Write write, Period period) {
        if (write.command().equals(layout.command()) && period.contains(write.sentAt())) {
            totals.add(write.command(), write.simple() ? write.state().name() : "batches, not checked", write.amount());
        }
    }

    void count(LogLayout layout, LogRow row, Period period) {
        if (row.isIn(period)) {
            totals.add(
                    layout.command(),
                    layout.meaning(row) == DoubtState.APPLIED ? "rows that succeeded" : "other rows",
                    layout.amountOf(row));
        }
    }

    void add(Difference difference) {
        counts.merge(difference.kind(), 1L, Long::sum);
        Write write = difference.write();
        LogRow row = difference.row();
        List<String> values = List.of(
                difference.kind().name(),
                write == null ? "" : write.requestId(),
                write == null ? "" : write.key(),
                (write == null ? requireNonNull(row).time() : write.sentAt()).toString(),
                row == null ? "" : row.file() + ":" + row.line(),
                difference.detail(),
                write == null ? "" : write.source(),
                write == null ? "" : write.sent());
        if (first.size() < SHOWN) {
            first.add(values.subList(0, values.size() - 2));
        }
        if (file != null) {
            file.add(values);
        }
    }

    void remark(String limit) {
        if (!limits.contains(limit)) {
            limits.add(limit);
        }
    }

    void limits(String command, Period period, Instant wholeSince, int atTheEdges) {
        limits.add("Checked " + command + " from " + period.from() + " to " + period.to() + ".");
        if (atTheEdges > 0) {
            limits.add(
                    "Not checked: " + atTheEdges
                            + " writes at an end of the period, whose rows may lie just outside it. Give the neighbouring files too.");
        }
        if (wholeSince.isAfter(period.from())) {
            whole = false;
            limits.add("The period is not whole. The ledgers have every write only since " + wholeSince
                    + ", so earlier rows may be called NOT_SENT wrongly.");
        }
    }

    /** Returns whether all agrees. */
    boolean conclude() {
        terminal.table(totals.table());
        terminal.line("");
        limits.forEach(terminal::line);
        if (counts.isEmpty()) {
            terminal.line("No differences.");
            return whole;
        }
        terminal.line(counts.entrySet().stream()
                .map(count -> count.getValue() + " " + count.getKey())
                .collect(Collectors.joining(", ", "Differences: ", ".")));
        first.add(0, List.of("KIND", "REQUEST ID", "KEY", "TIME", "ROW", "DETAIL"));
        terminal.table(first);
        if (file == null && counts.values().stream().mapToLong(Long::longValue).sum() > SHOWN) {
            terminal.line("These are the first " + SHOWN + ". --out FILE writes them all.");
        }
        return false;
    }
}
