package io.smoibridge.harness.load.traffic;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.smoibridge.codec.text.DelimitedText;
import io.smoibridge.codec.text.TextFiles;
import io.smoibridge.harness.host.HarnessException;
import io.smoibridge.harness.load.traffic.Sheet.Row;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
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
     */
    public static List<String> read(Path file, @Nullable String column) {
        try {
            if (WORKBOOK.matcher(file.toString()).matches()) {
                throw new IOException("it is a workbook. Save the sheet as CSV");
            }
            // Digits and delimiters are the same in every code page, so it does not matter which one this is.
            return numbers(new Sheet(TextFiles.read(file, ISO_8859_1)), column);
        } catch (IOException | IllegalArgumentException e) {
            throw unusable(file, e);
        } catch (UncheckedIOException e) {
            throw unusable(file, Objects.requireNonNullElse(e.getCause(), e));
        }
    }

    private static List<String> numbers(Sheet sheet, @Nullable String named) throws IOException {
        List<Row> head = sheet.rows().limit(DelimitedText.HEAD_ROWS).toList();
        if (head.isEmpty()) {
            throw new IOException("it is empty");
        }
        NumberColumn column = NumberColumn.find(head, named);
        Set<String> numbers = new LinkedHashSet<>();
        sheet.rows().filter(row -> row.line() > column.headingLine()).forEachOrdered(row -> {
            String cell = row.cell(column.index());
            boolean heading = column.headingLine() == 0 && numbers.isEmpty() && NumberCell.isHeading(cell);
            if (!cell.isEmpty() && !heading) {
                numbers.add(digits(cell, row.line()));
            }
            if (numbers.size() > MAX_NUMBERS) {
                throw new IllegalArgumentException("it has more than " + MAX_NUMBERS + " numbers");
            }
        });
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
