package io.smoibridge.harness.load;

import java.util.List;
import org.HdrHistogram.Histogram;

/**
 * What a run saw.
 *
 * @param throughput replies a second, between the end of the warm-up and the end of sending
 * @param latency of the requests that were due in that time, from then to the committed reply, in microseconds
 * @param commands the same figures for each command
 * @param sendLag how much of the latency passed before the generator sent them
 */
public record Measurement(
        Counts counts,
        List<Outcome> errors,
        double throughput,
        Histogram latency,
        List<CommandFigures> commands,
        Histogram sendLag,
        List<Sample> timeline) {

    public double latencyMs(double percentile) {
        return latency.getValueAtPercentile(percentile) / 1e3;
    }

    /** All commands together, without the warm-up. */
    public CommandFigures overall() {
        return new CommandFigures(
                "All",
                commands.stream().mapToLong(CommandFigures::requests).sum(),
                commands.stream().mapToLong(CommandFigures::errors).sum(),
                throughput,
                latency);
    }
}
