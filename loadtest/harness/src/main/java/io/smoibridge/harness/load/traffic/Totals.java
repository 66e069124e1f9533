package io.smoibridge.harness.load.traffic;

import io.smoibridge.harness.load.traffic.Sheet.Row;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Finds the rows in which a spreadsheet sums up the others, since a sum of numbers looks like one. For one thread. */
final class Totals {
    private static final int LINES_NAMED = 10;

    /** English, French, German, Russian and Chinese, as spreadsheets write them. */
    private static final Pattern LABEL = Pattern.compile("(?iu)((grand|sub)[ -]?)?totals?|sum|count|average"
            + "|(sum|count|average) of .*|total g\u00e9n\u00e9ral|sous-total|somme"
            + "|(gesamt|zwischen)?(summe|ergebnis)|gesamt"
            + "|(\u043e\u0431\u0449\u0438\u0439 )?\u0438\u0442\u043e\u0433\u043e?"
            + "|[\u5408\u603b\u5c0f]\u8ba1|\u6c47\u603b");

    /** A group's subtotal, such as "North Total". */
    private static final Pattern GROUP_LABEL = Pattern.compile("(?i).+ total");

    private static final Pattern FIGURE = Pattern.compile("[-+]?\\d.*");

    private final List<Long> lines = new ArrayList<>();
    private int count;

    /** A row of headings may have such a label too, but no figure. */
    static boolean isLabelled(Row row) {
        List<String> cells = row.cells().stream()
                .filter(cell -> !cell.isEmpty())
                .map(cell -> cell.endsWith(":")
                        ? cell.substring(0, cell.length() - 1).strip()
                        : cell)
                .toList();
        return cells.stream().anyMatch(FIGURE.asMatchPredicate())
                && (cells.stream().anyMatch(LABEL.asMatchPredicate())
                        || GROUP_LABEL.matcher(cells.get(0)).matches());
    }

    void leftOut(Row row) {
        if (count++ < LINES_NAMED) {
            lines.add(row.line());
        }
    }

    Optional<String> note(Path file) {
        String named = lines.stream().map(String::valueOf).collect(Collectors.joining(", "));
        return switch (count) {
            case 0 -> Optional.empty();
            case 1 -> Optional.of("Line " + named + " of " + file + " holds a total, and was left out.");
            default ->
                Optional.of("Lines " + named + (count > LINES_NAMED ? " and " + (count - LINES_NAMED) + " more" : "")
                        + " of " + file + " hold totals, and were left out.");
        };
    }
}
