package io.smoibridge.harness.load.report;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** A chart's scale, from one round value to another. */
record Axis(double min, double max, boolean logarithmic, List<Tick> ticks) {
    private static final int MOST_STEPS = 6;
    private static final List<Integer> ROUND = List.of(1, 2, 5, 10);
    private static final List<Integer> ROUND_SECONDS =
            List.of(1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1_800, 3_600, 7_200, 14_400, 21_600);

    record Tick(double value, String label) {}

    static Axis fromZero(double highest) {
        double top = Math.max(highest, 1);
        double unit = Math.pow(10, Math.floor(Math.log10(top / MOST_STEPS)));
        double step = unit * firstAtLeast(ROUND, top / MOST_STEPS / unit);
        int steps = (int) Math.ceil(top / step);
        return new Axis(0, steps * step, false, ticks(0, steps, i -> new Tick(i * step, Figures.of(i * step))));
    }

    static Axis powersOfTen(double lowest, double highest) {
        int first = (int) Math.floor(Math.log10(Math.max(lowest, 0.1)));
        int last = Math.max(first + 1, (int) Math.ceil(Math.log10(Math.max(highest, 1))));
        return new Axis(
                Math.pow(10, first),
                Math.pow(10, last),
                true,
                ticks(first, last, i -> new Tick(Math.pow(10, i), Figures.of(Math.pow(10, i)))));
    }

    static Axis seconds(double end) {
        int step = firstAtLeast(ROUND_SECONDS, end / 8);
        int unit = step >= 3_600 ? 3_600 : step >= 60 ? 60 : 1;
        String name = step >= 3_600 ? " h" : step >= 60 ? " min" : " s";
        return new Axis(
                0, end, false, ticks(0, (int) (end / step), i -> new Tick((double) i * step, i * step / unit + name)));
    }

    /** Its values are "one request in n", so each further nine of a percentile takes the same room. */
    static Axis percentiles(long count) {
        double end = (double) Math.max(count, 10);
        int nines = (int) Math.log10(end);
        List<Tick> ticks = new ArrayList<>(List.of(new Tick(2, "50%"), new Tick(10, "90%")));
        ticks.addAll(
                ticks(2, nines, i -> new Tick(Math.pow(10, i), (i == 2 ? "99" : "99." + "9".repeat(i - 2)) + "%")));
        return new Axis(1, end, true, ticks);
    }

    /** From 0 to 1. */
    double place(double value) {
        double held = Math.min(Math.max(value, min), max);
        return logarithmic ? Math.log(held / min) / Math.log(max / min) : (held - min) / (max - min);
    }

    private static int firstAtLeast(List<Integer> choices, double least) {
        return choices.stream().filter(each -> each >= least).findFirst().orElse(choices.get(choices.size() - 1));
    }

    private static List<Tick> ticks(int first, int last, IntFunction<Tick> tick) {
        return IntStream.rangeClosed(first, last).mapToObj(tick).toList();
    }
}
