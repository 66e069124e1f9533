package io.smoibridge.harness.bench;

import java.util.List;

/** One figure over several rounds, which are listed in the order in which they ran. */
record Spread(double median, double min, double max, List<Double> rounds) {

    static Spread of(List<Double> rounds) {
        double[] sorted = rounds.stream().mapToDouble(x -> x).sorted().toArray();
        int last = sorted.length - 1;
        return new Spread((sorted[last / 2] + sorted[(last + 1) / 2]) / 2, sorted[0], sorted[last], rounds);
    }
}
