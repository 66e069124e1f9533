package io.smoibridge.service.tools.doubts.sheet;

import static java.util.Objects.requireNonNullElse;

import io.smoibridge.codec.text.DelimitedText;
import io.smoibridge.codec.text.TextFiles;
import io.smoibridge.service.tools.terminal.ToolException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/**
 * A table that a spreadsheet or another program saved as text.
 *
 * @param encoding what the file is in if it is not Unicode
 */
public record SheetFile(Path path, Charset encoding) {
    private static final Pattern WORKBOOK = Pattern.compile("(?is).*\\.(xls[xmb]?|ods|numbers)");

    /** One row below the headings. */
    public static final class Row {
        private final long line;
        private final List<String> cells;
        private final Headings headings;

        private Row(long line, List<String> cells, Headings headings) {
            this.line = line;
            this.cells = cells;
            this.headings = headings;
        }

        public long line() {
            return line;
        }

        /** Tidied for comparing. Empty if the row or the file lacks the column. */
        public String cell(String column) {
            return DelimitedText.tidy(asTyped(column));
        }

        public String asTyped(String column) {
            int position = headings.positionOf(column);
            return position >= 0 && position < cells.size() ? cells.get(position) : "";
        }
    }

    /**
     * Hands on each row that is not empty. Titles may stand above the headings.
     *
     * @throws ToolException if the file as a whole cannot be used
     */
    public void read(Collection<String> columns, int maxRows, WrongRows wrong, Consumer<Row> rows) {
        try (CSVParser parser = parser()) {
            Iterator<CSVRecord> records = parser.iterator();
            Headings headings = headings(records, columns);
            int count = 0;
            while (records.hasNext()) {
                List<String> cells = cells(records.next());
                if (cells.isEmpty() || cells.equals(headings.cells())) {
                    continue;
                }
                if (++count > maxRows) {
                    throw new IOException("it has more than " + maxRows + " rows. Split it");
                }
                if (cells.size() > headings.cells().size()) {
                    wrong.add(
                            parser.getCurrentLineNumber(),
                            "it has more cells than there are headings. Put quotes around a cell that holds the delimiter");
                } else {
                    rows.accept(new Row(parser.getCurrentLineNumber(), cells, headings));
                }
            }
        } catch (IOException | IllegalArgumentException e) {
            throw unusable(e.getMessage(), e);
        } catch (UncheckedIOException e) {
            throw unusable(
                    "a quote is out of place: "
                            + requireNonNullElse(e.getCause(), e).getMessage(),
                    e);
        }
    }

    /** Strict about quotes, since two stray ones would hide the rows between them. */
    private CSVParser parser() throws IOException {
        if (WORKBOOK.matcher(path.toString()).matches()) {
            throw new IOException("it is a workbook. Save the sheet as CSV");
        }
        DelimitedText text = DelimitedText.of(text());
        return CSVParser.parse(
                text.text(),
                CSVFormat.DEFAULT
                        .builder()
                        .setDelimiter(text.delimiter())
                        .setIgnoreSurroundingSpaces(true)
                        .get());
    }

    private String text() throws IOException {
        try {
            return TextFiles.read(path, encoding);
        } catch (IOException e) {
            if (String.valueOf(e.getMessage()).endsWith("as UTF-8")) {
                throw new IOException(e.getMessage() + ", or name its code page: --encoding GBK or windows-1252", e);
            }
            throw e;
        }
    }

    private static Headings headings(Iterator<CSVRecord> records, Collection<String> columns) throws IOException {
        List<String> fewest = List.copyOf(columns);
        for (int i = 0; i < DelimitedText.HEAD_ROWS && records.hasNext(); i++) {
            Headings headings = new Headings(cells(records.next()));
            List<String> lacking = headings.lacking(columns);
            if (lacking.isEmpty()) {
                return headings;
            }
            fewest = lacking.size() < fewest.size() ? lacking : fewest;
        }
        throw new IOException("it has no column headed " + String.join(", nor ", fewest));
    }

    /** Without the empty ones at the end. */
    private static List<String> cells(CSVRecord record) {
        List<String> cells = record.toList();
        int size = cells.size();
        while (size > 0 && DelimitedText.tidy(cells.get(size - 1)).isEmpty()) {
            size--;
        }
        return cells.subList(0, size);
    }

    private ToolException unusable(@Nullable String why, Exception cause) {
        return new ToolException("Cannot use " + path + ": " + why + ".", cause);
    }
}
