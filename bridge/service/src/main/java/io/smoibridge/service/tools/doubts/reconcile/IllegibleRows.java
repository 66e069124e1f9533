package io.smoibridge.service.tools.doubts.reconcile;

import io.smoibridge.service.tools.doubts.reconcile.LogExport.Row;
import io.smoibridge.service.tools.doubts.sheet.Cells;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The rows with a cell that could stand for anything: an empty one, #REF!, or words where a number belongs. */
final class IllegibleRows {
    private static final Pattern NO_VALUE = Pattern.compile("(?i)|#.*|n/?a|null|nan|-");
    private static final String ANY = "";

    /** Rows by their cells with {@link #ANY} for the illegible ones, and the sets of columns in which those occur. */
    private record Index(Map<List<String>, List<Row>> rows, Set<List<Boolean>> gaps) {}

    private final Collection<List<Row>> all;

    /** By the columns in which a write has numbers, which are as a rule the same for all. */
    private final Map<List<Boolean>, Index> indexes = new HashMap<>();

    IllegibleRows(Collection<List<Row>> all) {
        this.all = all;
    }

    /** One in the period whose legible cells have these values. */
    Optional<Row> find(List<String> values, Period period) {
        Index index =
                indexes.computeIfAbsent(values.stream().map(Cells::isNumeric).toList(), this::index);
        return index.gaps().stream()
                .flatMap(gaps -> index.rows().getOrDefault(key(values, gaps), List.of()).stream())
                .filter(row -> row.isIn(period))
                .findFirst();
    }

    private Index index(List<Boolean> numeric) {
        Index index = new Index(new HashMap<>(), new HashSet<>());
        all.stream().flatMap(List::stream).forEach(row -> {
            List<Boolean> gaps = IntStream.range(0, numeric.size())
                    .mapToObj(i -> isIllegible(row.cells().get(i), numeric.get(i)))
                    .toList();
            if (gaps.contains(true)) {
                index.gaps().add(gaps);
                index.rows()
                        .computeIfAbsent(key(row.cells(), gaps), key -> new ArrayList<>(1))
                        .add(row);
            }
        });
        return index;
    }

    private static boolean isIllegible(String cell, boolean numeric) {
        return numeric ? !Cells.isNumeric(cell) : NO_VALUE.matcher(cell).matches();
    }

    private static List<String> key(List<String> values, List<Boolean> gaps) {
        return IntStream.range(0, values.size())
                .mapToObj(i -> gaps.get(i) ? ANY : Cells.blurred(values.get(i)))
                .toList();
    }
}
