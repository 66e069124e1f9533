package io.smoibridge.harness.load.report;

import io.smoibridge.codec.text.Printable;
import io.smoibridge.harness.load.Measurement;
import io.smoibridge.harness.load.Outcome;
import io.smoibridge.harness.load.Plan;
import io.smoibridge.harness.load.Sample;
import java.io.PrintWriter;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** A run as the terminal shows it. For one thread. */
public final class TextReport {
    private static final String ROW = "%7s %9s %9s %8s %10s %8s %8s %8s%s%n";
    private static final int ROWS_UNDER_HEADINGS = 50;

    private final PrintWriter out;
    private int rows;

    public TextReport(PrintWriter out) {
        this.out = out;
    }

    public void setup(Map<String, String> setup) {
        setup.forEach(this::labelled);
    }

    public void progress(Plan plan, Sample sample) {
        // Not sooner, or they would stand above a failure to connect.
        if (rows++ % ROWS_UNDER_HEADINGS == 0) {
            out.println();
            out.printf(
                    ROW, "second", "sent/s", "replies/s", "errors/s", "unanswered", "p50 ms", "p99 ms", "max ms", "");
        }
        boolean timed = sample.repliesPerSecond() > 0;
        long second = Math.round(sample.second());
        out.printf(
                ROW,
                second,
                Figures.of(Math.round(sample.sentPerSecond())),
                Figures.of(Math.round(sample.repliesPerSecond())),
                Figures.of(Math.round(sample.errorsPerSecond())),
                Figures.of(sample.outstanding()),
                timed ? Figures.of(sample.p50Ms()) : "-",
                timed ? Figures.of(sample.p99Ms()) : "-",
                timed ? Figures.of(sample.maxMs()) : "-",
                second <= plan.warmUp().toSeconds() ? "  warm-up" : "");
        out.flush();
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
                Figures.of(measured.overall().requests()) + " after the warm-up, "
                        + Figures.of(measured.overall().errors()) + " with an error");
        labelled(
                "Whole run",
                Figures.of(measured.counts().sent()) + " sent, "
                        + Figures.of(measured.counts().succeeded()) + " succeeded");
        for (Outcome error : measured.errors()) {
            labelled("", Figures.of(error.count()) + " " + error.kind() + ": " + error.example());
        }
        out.println();
        row(CommandTable.headings());
        measured.commands().forEach(command -> row(CommandTable.row(command)));
        out.println();
        for (Check check : results.checks()) {
            line((check.passed() ? "ok     " : "FAILED ") + check.name() + ": " + check.found());
        }
        results.remarks().stream().flatMap(String::lines).forEach(this::line);
        out.println();
        line(results.passed() ? "Passed." : "Failed.");
    }

    private void row(List<String> cells) {
        line(String.format("%-18s", cells.get(0))
                + cells.stream()
                        .skip(1)
                        .map(cell -> String.format(" %9s", cell))
                        .collect(Collectors.joining()));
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
