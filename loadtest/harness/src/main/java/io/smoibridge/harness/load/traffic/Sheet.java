package io.smoibridge.harness.load.traffic;

import io.smoibridge.codec.text.DelimitedText;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** The rows of a delimited text, whose delimiter it finds itself. */
final class Sheet {
    private final String text;
    private final CSVFormat format;

    record Row(long line, List<String> cells) {
        String cell(int column) {
            return column < cells.size() ? cells.get(column) : "";
        }
    }

    Sheet(String saved) {
        DelimitedText delimited = DelimitedText.of(saved);
        text = delimited.text();
        format = CSVFormat.DEFAULT
                .builder()
                .setDelimiter(delimited.delimiter())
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
        return record.stream().map(DelimitedText::tidy).toList();
    }
}
