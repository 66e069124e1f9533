package io.smoibridge.harness.load.report;

import io.smoibridge.harness.load.Measurement;
import io.smoibridge.harness.load.Sample;
import io.smoibridge.harness.load.report.Chart.Point;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** The charts of a run. */
final class Charts {
    private static final int POINTS_PER_NINE = 12;

    private final Results results;
    private final List<Sample> samples;

    Charts(Results results) {
        this.results = results;
        samples = results.measured().timeline();
    }

    Markup all() {
        return Markup.of("{}{}{}{}", throughput(), latency(), backlog(), results.hasLatency() ? percentiles() : "");
    }

    private Markup throughput() {
        Chart chart = overTime(Axis.fromZero(highest(each -> Math.max(each.sentPerSecond(), each.repliesPerSecond()))))
                .line("sent", "faint", points(Sample::sentPerSecond))
                .line("replies", "first", points(Sample::repliesPerSecond));
        if (highest(Sample::errorsPerSecond) > 0) {
            chart.line("errors", "alarm", points(Sample::errorsPerSecond));
        }
        return chart.figure("Throughput", "a second");
    }

    private Markup latency() {
        double lowest = samples.stream()
                .filter(Charts::isMeasured)
                .mapToDouble(Sample::p50Ms)
                .filter(ms -> ms > 0)
                .min()
                .orElse(1);
        return overTime(Axis.powersOfTen(lowest, highest(each -> isMeasured(each) ? each.maxMs() : 0)))
                .line("max", "faint", latencies(Sample::maxMs))
                .line("p99", "second", latencies(Sample::p99Ms))
                .line("p50", "first", latencies(Sample::p50Ms))
                .figure("Latency over time", "ms, log scale, without the warm-up");
    }

    private Markup backlog() {
        return overTime(Axis.fromZero(highest(each -> (double) each.outstanding())))
                .line("unanswered", "first", points(each -> (double) each.outstanding()))
                .figure("Backlog", "requests sent and not yet answered");
    }

    private Markup percentiles() {
        Measurement measured = results.measured();
        long count = measured.latency().getTotalCount();
        int steps = (int) Math.ceil(Math.log10((double) count) * POINTS_PER_NINE);
        List<Point> curve = new ArrayList<>();
        for (int step = 0; step <= steps; step++) {
            double oneIn = Math.min(Math.pow(10, (double) step / POINTS_PER_NINE), (double) count);
            double millis = measured.latencyMs(step == steps ? 100 : 100 - 100 / oneIn);
            curve.add(new Point(oneIn, millis, Figures.of(millis) + " ms or more for 1 in " + Figures.of(oneIn)));
        }
        return new Chart(Axis.percentiles(count), Axis.fromZero(measured.latencyMs(100)))
                .line("latency", "first", curve)
                .figure("Latency by percentile", "ms, without the warm-up");
    }

    private Chart overTime(Axis up) {
        double warmUp = results.plan().warmUp().toMillis() / 1e3;
        double planned = warmUp + results.plan().duration().toMillis() / 1e3;
        double end = Math.max(highest(Sample::second), 1);
        return new Chart(Axis.seconds(end), up).shade(0, warmUp, "warm-up").shade(planned + 0.5, end, "drain");
    }

    private List<Point> latencies(ToDoubleFunction<Sample> value) {
        return points(each -> isMeasured(each) ? value.applyAsDouble(each) : Double.NaN);
    }

    /** Only these have latencies that the tiles count too. */
    private static boolean isMeasured(Sample sample) {
        return sample.repliesPerSecond() > 0 && !sample.warmUp();
    }

    private List<Point> points(ToDoubleFunction<Sample> value) {
        return samples.stream()
                .map(each -> point(each.second(), value.applyAsDouble(each)))
                .toList();
    }

    private static Point point(double second, double value) {
        return new Point(
                second, value, Double.isNaN(value) ? "" : Figures.of(value) + " at " + Math.round(second) + " s");
    }

    private double highest(ToDoubleFunction<Sample> value) {
        return samples.stream().mapToDouble(value).max().orElse(0);
    }
}
