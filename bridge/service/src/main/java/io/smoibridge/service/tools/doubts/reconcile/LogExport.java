package io.smoibridge.service.tools.doubts.reconcile;

import static java.util.Objects.requireNonNullElse;

import io.smoibridge.service.tools.doubts.sheet.Cells;
import io.smoibridge.service.tools.doubts.sheet.SheetFile;
import io.smoibridge.service.tools.doubts.sheet.WrongRows;
import io.smoibridge.service.tools.terminal.ToolException;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** An export of the SMP's log, held in memory for look-ups by what a write sent. */
public final class LogExport {
    private static final int MAX_ROWS = 500_000;

    /** Its cells are those of the matched columns, in the layout's order. */
    record Row(long line, List<Instant> times, List<String> cells, String result) {
        boolean isIn(Period period) {
            return times.stream().anyMatch(period::contains);
        }
    }

    private final String name;
    private final LogLayout layout;
    private final List<String> fields;
    private final Map<String, List<Row>> rows = new HashMap<>();
    private final IllegibleRows illegible = new IllegibleRows(rows.values());
    private int size;

    private LogExport(String name, LogLayout layout) {
        this.name = name;
        this.layout = layout;
        this.fields = List.copyOf(layout.columns().keySet());
    }

    /** Throws {@link ToolException} if a row is wrong, since it might be the one that a doubt is about. */
    public static LogExport read(SheetFile file, LogLayout layout, WrongRows wrong) {
        LogExport export = new LogExport(String.valueOf(file.path().getFileName()), layout);
        file.read(layout.headings(), MAX_ROWS, wrong, row -> export.add(row, wrong));
        wrong.refuseAny();
        if (export.size == 0) {
            throw new ToolException(
                    file.path() + " has no rows" + (layout.where().isEmpty() ? "." : " that pass --where."));
        }
        return export;
    }

    String name() {
        return name;
    }

    LogLayout layout() {
        return layout;
    }

    /** The write's rows at any time, with those that a spreadsheet or a slip may have made of them. */
    List<Row> resembling(Write write) {
        return rows.getOrDefault(key(field -> requireNonNullElse(write.value(field), "")), List.of());
    }

    /** A row in the period that differs from the write only in cells that cannot be read. */
    Optional<Row> illegible(Write write, Period period) {
        return illegible.find(
                fields.stream()
                        .map(field -> requireNonNullElse(write.value(field), ""))
                        .toList(),
                period);
    }

    boolean agrees(Row row, Write write) {
        return IntStream.range(0, fields.size()).allMatch(i -> {
            String value = write.value(fields.get(i));
            return value != null && Cells.says(row.cells().get(i), value);
        });
    }

    private void add(SheetFile.Row row, WrongRows wrong) {
        boolean wanted = layout.where().entrySet().stream()
                .allMatch(where ->
                        LogLayout.isAmong(Cells.unmarked(row.cell(where.getKey())), List.of(where.getValue())));
        if (!wanted) {
            return;
        }
        for (String column : layout.columns().values()) {
            if (Cells.isScientific(row.cell(column))) {
                wrong.add(
                        row.line(),
                        column + " is in scientific notation, which drops digits. Use the file as the SMP wrote it");
                return;
            }
        }
        List<Instant> times;
        try {
            times = layout.times().read(Cells.unmarked(row.cell(layout.timeColumn())));
        } catch (DateTimeException e) {
            wrong.add(row.line(), "in " + layout.timeColumn() + ", " + e.getMessage());
            return;
        }
        List<String> cells = layout.columns().values().stream()
                .map(column -> Cells.unmarked(row.cell(column)))
                .toList();
        String resultColumn = layout.resultColumn();
        String result = resultColumn == null ? "" : Cells.unmarked(row.cell(resultColumn));
        rows.computeIfAbsent(key(field -> cells.get(fields.indexOf(field))), key -> new ArrayList<>(1))
                .add(new Row(row.line(), times, cells, result));
        size++;
    }

    private String key(Function<String, String> values) {
        return layout.keyFields().stream().map(values).map(Cells::blurred).collect(Collectors.joining("\n"));
    }
}
