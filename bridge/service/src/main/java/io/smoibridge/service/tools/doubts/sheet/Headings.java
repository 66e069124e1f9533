package io.smoibridge.service.tools.doubts.sheet;

import io.smoibridge.codec.text.DelimitedText;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** A sheet's row of headings. Their case, blanks, hyphens and underscores do not count. */
final class Headings {
    private static final Pattern IGNORED = Pattern.compile("[\\s_-]");

    private final List<String> cells;
    private final List<String> names;
    private final Map<String, Integer> positions = new HashMap<>();

    Headings(List<String> cells) {
        this.cells = cells;
        this.names = cells.stream().map(Headings::plain).toList();
    }

    List<String> cells() {
        return cells;
    }

    List<String> lacking(Collection<String> columns) {
        return columns.stream().filter(column -> !names.contains(plain(column))).toList();
    }

    /** Gives -1 if there is no such column, and throws {@link IllegalArgumentException} if there are two. */
    int positionOf(String column) {
        return positions.computeIfAbsent(column, wanted -> {
            String name = plain(wanted);
            if (names.indexOf(name) != names.lastIndexOf(name)) {
                throw new IllegalArgumentException("two columns are headed " + wanted + ". Rename one");
            }
            return names.indexOf(name);
        });
    }

    private static String plain(String heading) {
        return IGNORED.matcher(DelimitedText.tidy(heading)).replaceAll("").toLowerCase(Locale.ROOT);
    }
}
