package io.smoibridge.service.tools.books;

import io.smoibridge.service.tools.doubts.sheet.Cells;
import io.smoibridge.service.tools.terminal.JsonLine;
import io.smoibridge.service.tools.terminal.Terminal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;

/** Writes records one by one, in a form for people or for programs. For one thread. */
public final class Listing implements AutoCloseable {
    public enum Form {
        TABLE,
        CSV,
        /** An object on each line. */
        JSON
    }

    /** Text may be a user's, and stays text in a spreadsheet. Numbers and times are of the bridge's making. */
    public enum Kind {
        TEXT,
        NUMBER,
        TIME
    }

    public record Column(String name, Kind kind) {
        public static Column text(String name) {
            return new Column(name, Kind.TEXT);
        }
    }

    /** A table's columns are aligned over so many rows at a time. */
    private static final int ROWS_IN_A_BLOCK = 1_000;

    private final Form form;
    private final List<Column> columns;
    private final Terminal out;
    private final List<List<String>> block = new ArrayList<>();

    public Listing(Form form, List<Column> columns, Terminal out) {
        this.form = form;
        this.columns = columns;
        this.out = out;
        List<String> names = columns.stream().map(Column::name).toList();
        if (form == Form.CSV) {

            out.line(String.join(",", names));
        } else if (form == Form.TABLE) {
            block.add(names.stream()
                    .map(name -> name.replaceAll("(?=[A-Z])", " ").toUpperCase(Locale.ROOT))
                    .toList());
        }
    }

    /** An empty value is null in JSON. */
    public void add(List<String> values) {
        switch (form) {
            case CSV ->
                out.line(CSVFormat.DEFAULT.format(IntStream.range(0, values.size())
                        .mapToObj(
                                i -> columns.get(i).kind() != Kind.TEXT ? values.get(i) : Cells.verbatim(values.get(i)))
                        .toArray()));
            case JSON ->
                out.json(JsonLine.of(json -> {
                    for (int i = 0; i < values.size(); i++) {
                        json.writeFieldName(columns.get(i).name());
                        if (values.get(i).isEmpty()) {
                            json.writeNull();
                        } else if (columns.get(i).kind() == Kind.NUMBER) {
                            json.writeNumber(values.get(i));
                        } else {
                            json.writeString(values.get(i));
                        }
                    }
                }));
            case TABLE -> {
                block.add(values);
                if (block.size() == ROWS_IN_A_BLOCK) {
                    close();
                }
            }
        }
    }

    @Override
    public void close() {
        out.table(block);
        block.clear();
    }
}
