package io.smoibridge.harness.load;

import java.util.ArrayList;
import java.util.List;
import org.HdrHistogram.Histogram;

/** Cuts a run into samples. For one thread. Times are microseconds since the start of the run. */
final class Timeline {
    /** Reached only where a backlog takes many times longer to drain than the run took. */
    private static final int MAX_SAMPLES = 5_000;

    private final List<Sample> samples = new ArrayList<>();
    private final Histogram latency = new Histogram(3);
    private long start;
    private long sentBefore;
    private long errors;

    void add(long latencyMicros, boolean error) {
        latency.recordValue(latencyMicros);
        errors += error ? 1 : 0;
    }

    long sinceCut(long now) {
        return now - start;
    }

    Sample cut(long now, long sent, long outstanding) {
        double seconds = (now - start) / 1e6;
        Sample sample = new Sample(
                now / 1e6,
                (sent - sentBefore) / seconds,
                latency.getTotalCount() / seconds,
                errors / seconds,
                outstanding,
                latency.getValueAtPercentile(50) / 1e3,
                latency.getValueAtPercentile(99) / 1e3,
                latency.getMaxValue() / 1e3);
        if (samples.size() < MAX_SAMPLES) {
            samples.add(sample);
        }
        latency.reset();
        start = now;
        sentBefore = sent;
        errors = 0;
        return sample;
    }

    List<Sample> samples() {
        return List.copyOf(samples);
    }
}
