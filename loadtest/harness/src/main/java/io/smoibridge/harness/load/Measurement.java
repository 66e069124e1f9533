package io.smoibridge.harness.load;

import java.util.List;
import org.HdrHistogram.Histogram;

/**
 * What a run saw.
 *
 * @param throughput replies a second, between the end of the warm-up and the end of sending
 * @param latency of the requests that were due in that time, from then to the committed reply, in microseconds
 * @param sendLag how much of that passed before the generator sent them
 */
public record Measurement(
        Counts counts,
        List<Outcome> errors,
        double throughput,
        Histogram latency,
        Histogram sendLag,
        List<Sample> timeline) {

    public double latencyMs(double percentile) {
        return latency.getValueAtPercentile(percentile) / 1e3;
    }
}
