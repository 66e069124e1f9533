package io.smoibridge.harness.load.report;

import io.smoibridge.harness.audit.Findings;
import io.smoibridge.harness.load.Counts;
import io.smoibridge.harness.load.Measurement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the user demands of a run, beyond a right reply to each request. Null demands nothing. */
public record Thresholds(
        @Nullable Duration maxP50,
        @Nullable Duration maxP99,
        @Nullable Double minThroughput,
        double maxErrorPercent) {

    public List<Check> judge(Measurement measured) {
        Counts counts = measured.counts();
        List<Check> checks = new ArrayList<>();
        checks.add(none("Every request was sent", counts.unsent(), "not sent"));
        checks.add(none("Every request was answered", counts.unanswered(), "unanswered"));
        checks.add(none("No request was answered twice", counts.doubled(), "extra replies"));
        checks.add(none("Each reply is about its subscriber", counts.misdirected(), "about another"));
        double errorPercent = 100.0 * counts.errors() / Math.max(1, counts.succeeded() + counts.errors());
        checks.add(new Check(
                "Errors at most " + Figures.of(maxErrorPercent) + "%",
                errorPercent <= maxErrorPercent,
                Figures.of(errorPercent) + "%"));
        if (minThroughput != null) {
            checks.add(new Check(
                    "At least " + Figures.of(minThroughput) + " replies a second",
                    measured.throughput() >= minThroughput,
                    Figures.of(measured.throughput())));
        }
        if (maxP50 != null) {
            checks.add(latency(measured, 50, maxP50));
        }
        if (maxP99 != null) {
            checks.add(latency(measured, 99, maxP99));
        }
        return checks;
    }

    public static Check audit(Findings findings) {
        long breaches = findings.breachCounts().values().stream()
                .mapToLong(Long::longValue)
                .sum();
        return new Check(
                "The SMP's journal agrees",
                breaches == 0,
                Figures.of(breaches) + " breaches in " + Figures.of(findings.requests()) + " requests");
    }

    private static Check none(String name, long count, String what) {
        return new Check(name, count == 0, Figures.of(count) + " " + what);
    }

    private static Check latency(Measurement measured, double percentile, Duration limit) {
        String name = Figures.percentile(percentile) + " at most " + Figures.of(limit);
        double millis = measured.latencyMs(percentile);
        return measured.latency().getTotalCount() == 0
                ? new Check(name, false, "no reply was timed")
                : new Check(name, millis <= limit.toMillis(), Figures.of(millis) + " ms");
    }
}
