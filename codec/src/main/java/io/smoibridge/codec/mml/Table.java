package io.smoibridge.codec.mml;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads an ATTR and RESULT table. Servers use {@code &} between rows or between cells, and {@code |} between cells or
 * after each, so the number of columns decides. Each reading gives all cells in order, or null if it does not fit.
 */
final class Table {
    /** Whoever writes the rows out repeats the names in each, so their length bounds how far an ACK can swell. */
    private static final int MAX_COLUMN_NAME = 32;

    private Table() {}

    /** Returns null if no reading fits. {@code result} is as it was written, with its quotes. */
    static @Nullable List<Map<String, String>> read(String attr, String result) {
        if (Syntax.unquote(result).isBlank()) {
            return List.of();
        }
        Map<String, Integer> columns = columns(attr);
        List<String> cells = columns == null ? null : cells(result, columns.size());
        if (columns == null || cells == null) {
            return null;
        }
        List<Map<String, String>> rows = new ArrayList<>(cells.size() / columns.size());
        for (int first = 0; first < cells.size(); first += columns.size()) {
            rows.add(new Row(columns, cells, first));
        }
        return rows;
    }

    private static @Nullable Map<String, Integer> columns(String attr) {
        Map<String, Integer> columns = new LinkedHashMap<>();
        for (Cell cell : Cell.split(attr, "&|", false)) {
            if (cell.isAbsent() && cell.separator() == Cell.END && !columns.isEmpty()) {
                break;
            }
            String name = Syntax.upperCase(cell.text());
            if (name.isEmpty() || name.length() > MAX_COLUMN_NAME || columns.put(name, columns.size()) != null) {
                return null;
            }
        }
        return columns;
    }

    private static @Nullable List<String> cells(String result, int width) {
        List<Cell> cells = Cell.split(result, "&|", false);
        boolean oneString = cells.size() == 1 && cells.get(0).quoted();
        String content = oneString ? cells.get(0).text() : result;
        if (oneString) {
            cells = Cell.split(content, "&|", true);
        }
        for (Cell cell : cells) {
            if (cell.separator() == '|') {
                List<String> rows = barredRows(cells, width);
                if (rows == null) {
                    rows = closedRows(Cell.split(content, "|", oneString), width);
                }
                return rows != null ? rows : labelledCells(cells, Cell.split(content, "&", oneString), width);
            }
        }
        if (oneString && width == 1 && cells.size() > 1) {
            return null; // "a&b" under one name is one cell or two rows, and nothing tells which.
        }
        List<String> rows = quotedRows(cells, width);
        if (rows != null || (cells.size() != width && width != 1)) {
            return rows;
        }
        return plainCells(cells, width);
    }

    /** {@code 1|2&3|4} and {@code 1|2|&3|4|}: either every row ends in a bar or none does. */
    private static @Nullable List<String> barredRows(List<Cell> cells, int width) {
        int written = 1;
        while (cells.get(written - 1).separator() == '|') {
            written++;
        }
        if ((written != width && written != width + 1) || cells.size() % written != 0) {
            return null;
        }
        List<String> texts = new ArrayList<>(cells.size());
        for (int i = 0; i < cells.size(); i++) {
            Cell cell = cells.get(i);
            int column = i % written;
            if ((cell.separator() == '|') == (column == written - 1) || (column == width && !cell.isAbsent())) {
                return null;
            }
            if (column < width) {
                texts.add(cell.text());
            }
        }
        return texts;
    }

    /** {@code R&D|2|&3|4|}: where a bar closes each cell, only an ampersand right after one starts a row. */
    private static @Nullable List<String> closedRows(List<Cell> cells, int width) {
        int count = cells.size() - 1;
        if (count == 0 || count % width != 0 || !cells.get(count).isAbsent()) {
            return null;
        }
        List<String> texts = new ArrayList<>(count);
        for (int i = 0; i < count; i++) {
            Cell cell = cells.get(i);
            boolean startsRow = i > 0 && i % width == 0;
            boolean marked = !cell.quoted() && cell.text().startsWith("&");
            if (startsRow != marked || (!cell.quoted() && cell.text().indexOf('"') >= 0)) {
                return null;
            }
            texts.add(marked ? Syntax.trimmed(cell.text(), 1, cell.text().length()) : cell.text());
        }
        return texts;
    }

    /** {@code 1&2|label&3}: one row with a bar inside a cell, unless there are just enough bars to part whole rows. */
    private static @Nullable List<String> labelledCells(List<Cell> pieces, List<Cell> cells, int width) {
        int bars = pieces.size() - cells.size();
        return cells.size() == width && width > 1 && bars % (width - 1) != 0 ? plainCells(cells, width) : null;
    }

    /** {@code "1|2|"&"3|4|"}: a string for each row. */
    private static @Nullable List<String> quotedRows(List<Cell> strings, int width) {
        List<String> texts = new ArrayList<>();
        for (Cell string : strings) {
            List<String> row =
                    string.text().indexOf('|') < 0 ? null : barredRows(Cell.split(string.text(), "|", true), width);
            if (row == null) {
                return null;
            }
            texts.addAll(row);
        }
        return texts;
    }

    /** {@code "1"&"2"} and {@code 1 & 2}: one row, or one column. A closing bar shows a row of the wrong width. */
    private static @Nullable List<String> plainCells(List<Cell> cells, int width) {
        List<String> texts = new ArrayList<>(cells.size());
        int barred = 0;
        for (Cell cell : cells) {
            if (cell.text().endsWith("|")) {
                return null;
            }
            barred += cell.text().indexOf('|') < 0 ? 0 : 1;
            texts.add(cell.text());
        }
        return barred < width ? texts : null;
    }
}
