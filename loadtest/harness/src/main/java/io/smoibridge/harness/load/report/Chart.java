package io.smoibridge.harness.load.report;

import java.util.ArrayList;
import java.util.List;

/** A line chart in plain SVG. For one thread. */
final class Chart {
    private static final double WIDTH = 560;
    private static final double HEIGHT = 260;
    private static final double LEFT = 58;
    private static final double RIGHT = WIDTH - 28;
    private static final double TOP = 18;
    private static final double BOTTOM = HEIGHT - 26;

    /** Beyond it the dots would run together. */
    private static final int MAX_DOTS = 90;

    private final Axis across;
    private final Axis up;
    private final List<Markup> marks = new ArrayList<>();
    private final List<Markup> legend = new ArrayList<>();

    /** The line breaks where y is not a number. The hint shows under the pointer. */
    record Point(double x, double y, String hint) {}

    Chart(Axis across, Axis up) {
        this.across = across;
        this.up = up;
    }

    Chart shade(double from, double to, String label) {
        double width = x(to) - x(from);
        if (width > 0) {
            marks.add(Markup.of(
                    "<rect class='shade' x='{}' y='{}' width='{}' height='{}'/><text x='{}' y='{}'>{}</text>",
                    x(from),
                    TOP,
                    width,
                    BOTTOM - TOP,
                    x(from) + 2,
                    TOP - 5,
                    width > 7.5 * label.length() ? label : ""));
        }
        return this;
    }

    /** The style is a class of the style sheet. */
    Chart line(String name, String style, List<Point> points) {
        List<Markup> path = new ArrayList<>();
        List<Markup> dots = new ArrayList<>();
        boolean drawing = false;
        for (Point point : points) {
            boolean known = !Double.isNaN(point.y());
            if (known) {
                path.add(Markup.of("{}{},{}", drawing ? "L" : "M", x(point.x()), y(point.y())));
                dots.add(Markup.of(
                        "<circle cx='{}' cy='{}' r='2'><title>{}: {}</title></circle>",
                        x(point.x()),
                        y(point.y()),
                        name,
                        point.hint()));
            }
            drawing = known;
        }
        marks.add(Markup.of(
                "<g class='series {}'><path d='{}'/>{}</g>",
                style,
                Markup.each(path, step -> step),
                dots.size() <= MAX_DOTS ? Markup.each(dots, dot -> dot) : ""));
        legend.add(Markup.of("<span class='key {}'>{}</span>", style, name));
        return this;
    }

    Markup figure(String title, String unit) {
        return Markup.of(
                """
                <figure><figcaption><b>{}</b> <span class='unit'>{}</span><span class='legend'>{}</span></figcaption>
                <svg viewBox='0 0 {} {}' role='img' aria-label='{}'>{}{}{}</svg></figure>""",
                title,
                unit,
                legend.size() > 1 ? Markup.each(legend, key -> key) : "",
                WIDTH,
                HEIGHT,
                title,
                Markup.each(up.ticks(), this::row),
                Markup.each(across.ticks(), this::column),
                Markup.each(marks, mark -> mark));
    }

    private Markup row(Axis.Tick tick) {
        double y = y(tick.value());
        return Markup.of(
                "<path class='grid' d='M{},{}H{}'/><text x='{}' y='{}' text-anchor='end'>{}</text>",
                LEFT,
                y,
                RIGHT,
                LEFT - 8,
                y + 4,
                tick.label());
    }

    private Markup column(Axis.Tick tick) {
        double x = x(tick.value());
        return Markup.of(
                "<path class='grid' d='M{},{}v5'/><text x='{}' y='{}' text-anchor='middle'>{}</text>",
                x,
                BOTTOM,
                x,
                BOTTOM + 19,
                tick.label());
    }

    private double x(double value) {
        return LEFT + across.place(value) * (RIGHT - LEFT);
    }

    private double y(double value) {
        return BOTTOM - up.place(value) * (BOTTOM - TOP);
    }
}
