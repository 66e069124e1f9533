package io.smoibridge.harness.load.report;

import io.smoibridge.harness.load.Measurement;
import io.smoibridge.harness.load.Plan;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * All that a report tells of a run.
 *
 * @param setup labels and values, in the order shown
 * @param notes what the reader should know to judge the figures
 */
public record Results(
        String title,
        Instant started,
        Map<String, String> setup,
        Plan plan,
        Measurement measured,
        List<Check> checks,
        List<String> notes) {

    static final List<Double> PERCENTILES = List.of(50.0, 90.0, 95.0, 99.0, 99.9, 100.0);

    public boolean passed() {
        return checks.stream().allMatch(Check::passed);
    }

    boolean hasLatency() {
        return measured.latency().getTotalCount() > 0;
    }

    /** The notes, and a warning where the generator itself made much of the latency. */
    List<String> remarks() {
        double lagMs = measured.sendLag().getValueAtPercentile(99) / 1e3;
        if (lagMs < 10 || lagMs < measured.latencyMs(99) / 4) {
            return notes;
        }
        String warning = "The generator sent 1% of the requests " + Figures.of(lagMs)
                + " ms late or more, and that is part of their latency. Its machine was busy, or Kafka held it back.";
        return Stream.concat(notes.stream(), Stream.of(warning)).toList();
    }
}
