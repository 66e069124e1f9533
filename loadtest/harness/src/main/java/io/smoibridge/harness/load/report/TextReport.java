package io.smoibridge.harness.load.report;

import io.smoibridge.codec.text.Printable;
import io.smoibridge.harness.load.Measurement;
import io.smoibridge.harness.load.Outcome;
import io.smoibridge.harness.load.Plan;
import io.smoibridge.harness.load.Sample;
import java.io.PrintWriter;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** A run as the terminal shows it. */
public final class TextReport {
    private static final String ROW = "%7s %9s %9s %8s %10s %8s %8s %8s%s%n";

    private final PrintWriter out;

    public TextReport(PrintWriter out) {
        this.out = out;
    }

    public void setup(Map<String, String> setup) {
        setup.forEach(this::labelled);
    }

    /** Prints the headings, and returns what prints each sample under them. */
    public Consumer<Sample> progress(Plan plan) {
        out.printf(
                "%n" + ROW,
                "second",
                "sent/s",
                "replies/s",
                "errors/s",
                "unanswered",
                "p50 ms",
                "p99 ms",
                "max ms",
                "");
        out.flush();
        double warmUp = plan.warmUp().toMillis() / 1e3;
        return sample -> {
            boolean timed = sample.repliesPerSecond() > 0;
            out.printf(
                    ROW,
                    Math.round(sample.second()),
                    Figures.of(Math.rint(sample.sentPerSecond())),
                    Figures.of(Math.rint(sample.repliesPerSecond())),
                    Figures.of(Math.rint(sample.errorsPerSecond())),
                    Figures.of(sample.outstanding()),
                    timed ? Figures.of(sample.p50Ms()) : "-",
                    timed ? Figures.of(sample.p99Ms()) : "-",
                    timed ? Figures.of(sample.maxMs()) : "-",
                    Math.rint(sample.second()) <= warmUp ? "  warm-up" : "");
            out.flush();
        };
    }

    public void summary(Results results) {
        Measurement measured = results.measured();
        out.println();
        labelled("Throughput", Figures.of(measured.throughput()) + " replies a second");
        if (results.hasLatency()) {
            labelled(
                    "Latency, ms",
                    Results.PERCENTILES.stream()
                            .map(each -> Figures.percentile(each) + " " + Figures.of(measured.latencyMs(each)))
                            .collect(Collectors.joining(", ")));
        }
        labelled(
                "Requests",
                Figures.of(measured.counts().sent()) + " sent, "
                        + Figures.of(measured.counts().succeeded()) + " succeeded");
        for (Outcome error : measured.errors()) {
            labelled("", Figures.of(error.count()) + " " + error.kind() + ": " + error.example());
        }
        out.println();
        for (Check check : results.checks()) {
            line((check.passed() ? "ok     " : "FAILED ") + check.name() + ": " + check.found());
        }
        results.remarks().stream().flatMap(String::lines).forEach(this::line);
        out.println();
        line(results.passed() ? "Passed." : "Failed.");
    }

    /** An SMP's words must not steer the terminal. */
    private void line(String text) {
        StringBuilder shown = new StringBuilder();
        text.codePoints().forEach(c -> shown.appendCodePoint(Printable.isControl(c) ? '?' : c));
        out.println(shown);
    }

    private void labelled(String label, String text) {
        line(String.format("%-13s %s", label, text));
    }
}
