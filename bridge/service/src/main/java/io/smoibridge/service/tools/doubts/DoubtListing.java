package io.smoibridge.service.tools.doubts;

import static java.util.Objects.requireNonNullElse;

import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.DoubtState;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.tools.doubts.DoubtsTopic.Entry;
import io.smoibridge.service.tools.doubts.sheet.Cells;
import io.smoibridge.service.tools.terminal.Terminal;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.QuoteMode;
import org.jspecify.annotations.Nullable;

/** The forms in which doubts are listed. */
public enum DoubtListing {
    TABLE,
    JSON,
    CSV,
    COUNT;

    private static final int PLAIN_COLUMNS = 6;

    private static final CSVFormat QUOTED =
            CSVFormat.DEFAULT.builder().setQuoteMode(QuoteMode.ALL).get();

    /** The verdict and the note are for the operator to fill in, so an earlier note has another heading. */
    private static final String CSV_HEADINGS =
            "requestId,verdict,note,source,state,cause,command,key,sentAt,sent,resolvedAt,resolvedBy,grounds";

    void print(List<Entry> entries, DoubtFilter filter, Terminal terminal) {
        switch (this) {
            case TABLE -> table(entries, filter, terminal);
            case JSON -> entries.forEach(entry -> terminal.json(Wire.DOUBT.json(entry.doubt())));
            case COUNT -> terminal.line(Integer.toString(entries.size()));
            case CSV -> {
                terminal.line(CSV_HEADINGS);
                entries.forEach(entry -> terminal.line(csv(entry)));
            }
        }
    }

    private static void table(List<Entry> entries, DoubtFilter filter, Terminal terminal) {
        if (entries.isEmpty()) {
            boolean narrowed = filter.asksMoreThanState() || !(filter.states().isEmpty() || filter.wantsOnlyOpen());
            terminal.line((filter.wantsOnlyOpen() ? "No open doubts" : "No doubts") + (narrowed ? " match." : "."));
            return;
        }
        // Scripts count columns, so the newer ones come last and only on request.
        boolean verdicts = filter.states().stream().anyMatch(state -> state != DoubtState.OPEN);
        List<List<String>> rows = new ArrayList<>();
        rows.add(List.of("REQUEST ID", "STATE", "CAUSE", "SENT AT", "SOURCE", "SENT", "SETTLED AT", "BY", "NOTE"));
        entries.forEach(entry -> rows.add(row(entry)));
        terminal.table(rows.stream()
                .map(row -> verdicts ? row : row.subList(0, PLAIN_COLUMNS))
                .toList());
    }

    private static List<String> row(Entry entry) {
        Doubt doubt = entry.doubt();
        return List.of(
                doubt.getRequestId(),
                doubt.getState().name(),
                doubt.getCause(),
                time(doubt.getSentAt()),
                entry.source(),
                doubt.getSent(),
                time(doubt.getResolvedAt()),
                requireNonNullElse(doubt.getResolvedBy(), ""),
                requireNonNullElse(doubt.getNote(), ""));
    }

    private static String csv(Entry entry) {
        Doubt doubt = entry.doubt();
        return QUOTED.format(Stream.of(
                        doubt.getRequestId(),
                        "",
                        "",
                        entry.source(),
                        doubt.getState().name(),
                        doubt.getCause(),
                        doubt.getCommand(),
                        requireNonNullElse(doubt.getKey(), ""),
                        time(doubt.getSentAt()),
                        doubt.getSent(),
                        time(doubt.getResolvedAt()),
                        requireNonNullElse(doubt.getResolvedBy(), ""),
                        requireNonNullElse(doubt.getNote(), ""))
                .map(Cells::verbatim)
                .toArray());
    }

    private static String time(@Nullable Instant time) {
        return time == null ? "" : time.truncatedTo(ChronoUnit.SECONDS).toString();
    }
}
