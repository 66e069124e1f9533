package io.smoibridge.service.tools.doubts.sheet;

import io.smoibridge.codec.text.DelimitedText;
import io.smoibridge.codec.text.Printable;
import io.smoibridge.service.tools.terminal.ToolException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A table that a spreadsheet or another program has saved, of any size.
 *
 * @param encoding what the file is in if it is not Unicode
 * @param names of the columns, for a file that has no headings; otherwise empty
 */
public record SheetFile(Path path, Charset encoding, List<String> names) {
    /** The number counts the rows above it, perhaps with a header and itself. */
    private static final Pattern COUNT = Pattern.compile(
            "(?i)\\(?(\\d{1,12}|no) ?r ?o ?w ?s?(?: [a-z ]*)?[.)]*|(?:TRL|TRAILER|EOF)\\W{1,3}(\\d{1,12})\\b.*");

    private static final Pattern NO_ROW =
            Pattern.compile("(?i)(?:HDR|HEADER|TRL|TRAILER|EOF|(?:GRAND )?TOTALS?|Elapsed:)(?:\\W.*)?");

    private static final Pattern NUMBER = Pattern.compile("\\d{4}");

    public SheetFile(Path path, Charset encoding) {
        this(path, encoding, List.of());
    }

    /** One row below the headings. */
    public static final class Row {
        private final String part;
        private final long line;
        private final boolean inWorkbook;
        private final List<String> cells;
        private final Headings headings;

        private Row(String part, Lines lines, List<String> cells, Headings headings) {
            this.part = part;
            this.line = lines.number();
            this.inWorkbook = lines.isWorkbook();
            this.cells = cells;
            this.headings = headings;
        }

        /** The name of its sheet, or of its file in a zip; otherwise empty. */
        public String part() {
            return part;
        }

        public long line() {
            return line;
        }

        public boolean isInWorkbook() {
            return inWorkbook;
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
     * Hands on each row that is not empty. Titles may stand above the headings, and a trailer below the rows.
     *
     * @throws ToolException if the file as a whole cannot be used
     */
    public void read(Collection<String> columns, long maxRows, WrongRows wrong, Consumer<Row> rows) {
        long[] count = {0};
        List<String> unheaded = new ArrayList<>();
        boolean[] found = {false};
        try {
            Tables.forEach(path, encoding, (part, lines) -> {
                Headings headings = names.isEmpty() ? headings(lines, columns, unheaded, wrong) : new Headings(names);
                if (headings == null && !lines.isWorkbook() && !part.isEmpty()) {
                    throw new IOException("in " + Printable.excerpt(part) + ", " + unheaded.get(unheaded.size() - 1));
                }
                if (headings != null) {
                    found[0] = true;
                    count[0] += readRows(part, lines, headings, columns, maxRows - count[0], wrong, rows);
                }
            });
            if (!found[0] || count[0] > maxRows) {
                throw new IOException(
                        found[0]
                                ? "it has more than " + maxRows + " rows. Split it"
                                : unheaded.isEmpty() ? "it holds no table" : unheaded.get(0));
            }
        } catch (IOException | IllegalArgumentException e) {
            throw new ToolException("Cannot use " + path + ": " + e.getMessage() + ".", e);
        }
    }

    private static long readRows(
            String part,
            Lines lines,
            Headings headings,
            Collection<String> columns,
            long maxRows,
            WrongRows wrong,
            Consumer<Row> rows)
            throws IOException {
        int needed = columns.stream().mapToInt(headings::positionOf).max().orElse(0) + 1;
        long count = 0;
        for (List<String> read = lines.next(); read != null && count <= maxRows; read = lines.next()) {
            List<String> cells = trimmed(read);
            if (cells.isEmpty()
                    || cells.equals(headings.cells())
                    || (cells.size() < headings.cells().size() && isNoRow(cells, count))) {
                continue;
            }
            count++;
            if (!lines.isWorkbook() && read.size() < needed) {
                wrong.suspect(lines.number(), "has too few cells");
            } else if (!lines.isWorkbook() && spansLines(cells)) {
                wrong.suspect(lines.number(), "ends a quoted cell of several lines, which may hide rows");
            }
            if (cells.size() > headings.cells().size()) {
                wrong.add(
                        lines.number(),
                        "it has more cells than there are headings. Put quotes around a cell that holds the delimiter");
            } else {
                rows.accept(new Row(part, lines, cells, headings));
            }
        }
        return count;
    }

    private static boolean spansLines(List<String> cells) {
        for (String cell : cells) {
            if (cell.indexOf('\n') >= 0 || cell.indexOf('\r') >= 0) {
                return true;
            }
        }
        return false;
    }

    /** Throws if it is a trailer that counts other rows than there are. */
    private static boolean isNoRow(List<String> cells, long rowsAbove) throws IOException {
        if (cells.size() > 3 && !NO_ROW.matcher(cells.get(0).strip()).matches()) {
            return false;
        }
        String text = cells.stream()
                .map(String::strip)
                .filter(cell -> !cell.isEmpty())
                .collect(Collectors.joining(" "));
        Matcher trailer = COUNT.matcher(text);
        if (!trailer.matches()) {
            return NO_ROW.matcher(cells.get(0).strip()).matches();
        }
        boolean plain = trailer.group(1) != null;
        String number = plain ? trailer.group(1) : trailer.group(2);
        long stated = number.equalsIgnoreCase("no") ? 0 : Long.parseLong(number);
        if (stated != rowsAbove && (plain || stated != rowsAbove + 2)) {
            throw new IOException(
                    "its trailer counts " + stated + " rows, but " + rowsAbove + " stand above it. Export it again");
        }
        return true;
    }

    /** Null if there are none, and then it adds the reason to the list. */
    private static @Nullable Headings headings(
            Lines lines, Collection<String> columns, List<String> reasons, WrongRows wrong) throws IOException {
        List<String> fewest = List.copyOf(columns);
        Map<Long, Long> filledAbove = new LinkedHashMap<>();
        for (int seen = 0; seen < DelimitedText.HEAD_ROWS; ) {
            List<String> cells = lines.next();
            if (cells == null) {
                break;
            }
            Headings headings = new Headings(trimmed(cells));
            List<String> lacking = headings.lacking(columns);
            if (lacking.isEmpty()) {
                filledAbove.entrySet().stream()
                        .filter(above -> above.getValue() >= columns.size())
                        .findFirst()
                        .ifPresent(above ->
                                wrong.suspect(above.getKey(), "stands above the headings, and could be a row"));
                return headings;
            }
            if (cells.stream().anyMatch(cell -> NUMBER.matcher(cell).find())) {
                filledAbove.put(
                        lines.number(),
                        cells.stream().filter(cell -> !cell.isBlank()).count());
            }
            fewest = lacking.size() < fewest.size() ? lacking : fewest;
            seen += headings.cells().isEmpty() ? 0 : 1;
        }
        reasons.add("it has no column headed " + String.join(", nor ", fewest));
        return null;
    }

    /** Without the empty ones at the end. */
    private static List<String> trimmed(List<String> cells) {
        int size = cells.size();
        while (size > 0 && DelimitedText.tidy(cells.get(size - 1)).isEmpty()) {
            size--;
        }
        return cells.subList(0, size);
    }
}
