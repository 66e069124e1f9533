package io.smoibridge.harness.load.traffic;

import java.io.IOException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** The rows of a delimited text, whose delimiter it finds itself. */
final class Sheet {
    /** How far down the delimiter and the headings are looked for. */
    static final int HEAD_ROWS = 50;

    private static final Pattern DECLARED = Pattern.compile("\"?sep=(.)\"?\n", Pattern.CASE_INSENSITIVE);
    private static final Pattern QUOTED = Pattern.compile("\"[^\"]*\"");

    /** The comma comes late, since it also stands in decimals and names. */
    private static final List<String> DELIMITERS = List.of("\t", ";", ",", "|");

    private final String text;
    private final CSVFormat format;

    record Row(long line, List<String> cells) {
        String cell(int column) {
            return column < cells.size() ? cells.get(column) : "";
        }
    }

    Sheet(String saved) {
        Matcher declared = DECLARED.matcher(saved);
        boolean isDeclared = declared.lookingAt();
        // The line break stays, so that lines keep their numbers.
        text = isDeclared ? saved.substring(declared.end() - 1) : saved;
        format = CSVFormat.DEFAULT
                .builder()
                .setDelimiter(isDeclared ? declared.group(1) : delimiterOf(text))
                .setIgnoreSurroundingSpaces(true)
                .setTrailingData(true)
                .get();
    }

    /** Leaves out the empty ones. A quote that is never closed throws {@link java.io.UncheckedIOException}. */
    Stream<Row> rows() throws IOException {
        CSVParser parser = CSVParser.parse(text, format);
        return parser.stream()
                .map(record -> new Row(parser.getCurrentLineNumber(), cellsOf(record)))
                .filter(row -> row.cells().stream().anyMatch(cell -> !cell.isEmpty()));
    }

    private static List<String> cellsOf(CSVRecord record) {
        return record.stream().map(NumberCell::tidy).toList();
    }

    /** The one that most lines have. The comma of 1,39E+10 does not count. */
    private static String delimiterOf(String text) {
        List<String> head = text.lines()
                .filter(line -> !line.isBlank())
                .limit(HEAD_ROWS)
                .map(line -> QUOTED.matcher(line).replaceAll(""))
                .map(line -> NumberCell.SCIENTIFIC.matcher(line).replaceAll(""))
                .toList();
        String best = DELIMITERS.get(0);
        long most = (head.size() - 1L) / 2;
        for (String delimiter : DELIMITERS) {
            long lines = head.stream().filter(line -> line.contains(delimiter)).count();
            if (lines > most) {
                best = delimiter;
                most = lines;
            }
        }
        return best;
    }
}
