package io.smoibridge.harness.load;

import org.HdrHistogram.Histogram;

/**
 * One command's part of a run, without the warm-up.
 *
 * @param requests those that were due in the measured time, and sent
 * @param errors their final replies other than SUCCEEDED
 * @param throughput replies a second during that time
 * @param latency in microseconds
 */
public record CommandFigures(String command, long requests, long errors, double throughput, Histogram latency) {

    public double latencyMs(double percentile) {
        return latency.getValueAtPercentile(percentile) / 1e3;
    }
}
