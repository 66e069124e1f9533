package io.smoibridge.harness.load.traffic;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.smoibridge.codec.text.DelimitedText;
import io.smoibridge.codec.text.TextFiles;
import io.smoibridge.harness.host.HarnessException;
import io.smoibridge.harness.load.traffic.Sheet.Row;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads subscribers' numbers from a list or a spreadsheet's CSV. A number that cannot be trusted stops the read. */
public final class NumberFile {
    private static final int MAX_NUMBERS = 1_000_000;
    private static final Pattern WORKBOOK = Pattern.compile("(?is).*\\.(xls[xmb]?|ods|numbers)");

    private NumberFile() {}

    /**
     * Returns each number once, in the file's order.
     *
     * @param column a heading, or a position from 1
     * @param notes hears of rows that were left out
     */
    public static List<String> read(Path file, @Nullable String column, Consumer<String> notes) {
        try {
            if (WORKBOOK.matcher(file.toString()).matches()) {
                throw new IOException("it is a workbook. Save the sheet as CSV");
            }
            // Digits and delimiters are the same in every code page, so it does not matter which one this is.
            Sheet sheet = new Sheet(TextFiles.read(file, ISO_8859_1));
            Totals totals = new Totals();
            List<String> numbers = numbers(sheet, column, totals);
            totals.note(file).ifPresent(notes);
            return numbers;
        } catch (IOException | IllegalArgumentException e) {
            throw unusable(file, e);
        } catch (UncheckedIOException e) {
            throw unusable(file, Objects.requireNonNullElse(e.getCause(), e));
        }
    }

    private static List<String> numbers(Sheet sheet, @Nullable String named, Totals totals) throws IOException {
        List<Row> head = sheet.rows()
                .limit(DelimitedText.HEAD_ROWS)
                .filter(row -> !Totals.isLabelled(row))
                .toList();
        if (head.isEmpty()) {
            throw new IOException("it is empty");
        }
        NumberColumn column = NumberColumn.find(head, named);
        Set<String> numbers = new LinkedHashSet<>();
        long sum = 0;
        for (Iterator<Row> rows = sheet.rows().iterator(); rows.hasNext(); ) {
            Row row = rows.next();
            String cell = row.cell(column.index());
            if (row.line() <= column.headingLine() || cell.isEmpty()) {
                continue;
            }
            if (Totals.isLabelled(row)) {
                totals.leftOut(row);
            } else if (column.headingLine() > 0 || !numbers.isEmpty() || !NumberCell.isHeading(cell)) {
                String number = digits(cell, row.line());
                // A sum needs no label, and may have one in any language.
                if (numbers.size() > 1 && Long.parseLong(number) == sum) {
                    totals.leftOut(row);
                } else {
                    sum += Long.parseLong(number);
                    numbers.add(number);
                }
            }
            if (numbers.size() > MAX_NUMBERS) {
                throw new IllegalArgumentException("it has more than " + MAX_NUMBERS + " numbers");
            }
        }
        if (numbers.isEmpty()) {
            throw new IOException("column " + (column.index() + 1) + " has no numbers");
        }
        return List.copyOf(numbers);
    }

    private static String digits(String cell, long line) {
        try {
            return NumberCell.digits(cell);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("on line " + line + ", " + e.getMessage(), e);
        }
    }

    private static HarnessException unusable(Path file, Exception cause) {
        return new HarnessException("Cannot use " + file + ": " + cause.getMessage() + ".", cause);
    }
}
