package io.smoibridge.harness.load.report;

import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** HTML or SVG that is safe to put in a page: whatever is not already markup is escaped on its way in. Immutable. */
final class Markup {
    private static final Pattern SLOT = Pattern.compile("\\{\\}");

    private final String html;

    private Markup(String html) {
        this.html = html;
    }

    /** Fills each {@code {}} of a template, which must be the program's own text, with the next value. */
    static Markup of(String template, Object... values) {
        Iterator<Object> next = List.of(values).iterator();
        return new Markup(SLOT.matcher(template).replaceAll(slot -> Matcher.quoteReplacement(render(next.next()))));
    }

    static <T> Markup each(Collection<T> items, Function<T, Markup> render) {
        return new Markup(items.stream().map(item -> render.apply(item).html).collect(Collectors.joining("\n")));
    }

    private static String render(Object value) {
        if (value instanceof Markup markup) {
            return markup.html;
        }
        if (value instanceof Double coordinate) {
            return String.format(Locale.ROOT, "%.1f", coordinate);
        }
        return value.toString()
                .replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;")
                .replace("'", "&#39;");
    }

    @Override
    public String toString() {
        return html;
    }
}
