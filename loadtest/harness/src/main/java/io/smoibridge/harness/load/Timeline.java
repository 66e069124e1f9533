package io.smoibridge.harness.load;

import java.util.ArrayList;
import java.util.List;
import org.HdrHistogram.Histogram;

/** Cuts a run into samples, which leave out no reply. For one thread. Times are microseconds since the start of the run. */
final class Timeline {
    /** Reached only where a backlog takes many times longer to drain than the run took. The last sample then grows. */
    private static final int MAX_SAMPLES = 5_000;

    private final List<Sample> samples = new ArrayList<>();
    private Interval last = new Interval(0, 0);
    private Interval current = new Interval(0, 0);

    void add(long latencyMicros, boolean warmUp, boolean error) {
        (warmUp ? current.warmUp : current.measured).recordValue(latencyMicros);
        current.errors += error ? 1 : 0;
    }

    long sinceCut(long now) {
        return now - current.start;
    }

    Sample cut(long now, long sent, long outstanding) {
        Sample sample = current.sample(now, sent, outstanding);
        if (samples.size() == MAX_SAMPLES) {
            extend(now, sent, outstanding);
        } else {
            samples.add(sample);
            last = current;
            current = new Interval(now, sent);
        }
        return sample;
    }

    /** Adds the time since the last cut to the last sample. */
    void extend(long now, long sent, long outstanding) {
        last.warmUp.add(current.warmUp);
        last.measured.add(current.measured);
        last.errors += current.errors;
        current = new Interval(now, sent);
        if (!samples.isEmpty()) {
            samples.remove(samples.size() - 1);
        }
        samples.add(last.sample(now, sent, outstanding));
    }

    List<Sample> samples() {
        return List.copyOf(samples);
    }

    private static final class Interval {
        final Histogram warmUp = new Histogram(3);
        final Histogram measured = new Histogram(3);
        final long start;
        final long sentBefore;
        long errors;

        Interval(long start, long sentBefore) {
            this.start = start;
            this.sentBefore = sentBefore;
        }

        Sample sample(long now, long sent, long outstanding) {
            double seconds = Math.max(1, now - start) / 1e6;
            boolean onlyWarmUp = measured.getTotalCount() == 0 && warmUp.getTotalCount() > 0;
            Histogram latency = onlyWarmUp ? warmUp : measured;
            return new Sample(
                    now / 1e6,
                    (sent - sentBefore) / seconds,
                    (warmUp.getTotalCount() + measured.getTotalCount()) / seconds,
                    errors / seconds,
                    outstanding,
                    latency.getValueAtPercentile(50) / 1e3,
                    latency.getValueAtPercentile(99) / 1e3,
                    latency.getMaxValue() / 1e3,
                    onlyWarmUp);
        }
    }
}
