package io.smoibridge.codec.mml;

import java.util.AbstractMap;
import java.util.AbstractSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A view of one row. All rows share the column names and the list of cells, so a row costs a few bytes. */
final class Row extends AbstractMap<String, String> {
    private final Map<String, Integer> columns;
    private final List<String> cells;
    private final int first;

    Row(Map<String, Integer> columns, List<String> cells, int first) {
        this.columns = columns;
        this.cells = cells;
        this.first = first;
    }

    @Override
    public @Nullable String get(Object name) {
        Integer column = columns.get(name);
        return column == null ? null : cells.get(first + column);
    }

    @Override
    public boolean containsKey(Object name) {
        return columns.containsKey(name);
    }

    @Override
    public Set<Entry<String, String>> entrySet() {
        return new AbstractSet<>() {
            @Override
            public int size() {
                return columns.size();
            }

            @Override
            public Iterator<Entry<String, String>> iterator() {
                Iterator<Entry<String, Integer>> names = columns.entrySet().iterator();
                return new Iterator<>() {
                    @Override
                    public boolean hasNext() {
                        return names.hasNext();
                    }

                    @Override
                    public Entry<String, String> next() {
                        Entry<String, Integer> column = names.next();
                        return Map.entry(column.getKey(), cells.get(first + column.getValue()));
                    }
                };
            }
        };
    }
}
