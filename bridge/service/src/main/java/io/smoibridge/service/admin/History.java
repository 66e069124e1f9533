package io.smoibridge.service.admin;

import io.smoibridge.schemas.Status;
import io.smoibridge.service.metrics.Buckets;
import io.smoibridge.service.metrics.MeterReader;
import io.smoibridge.service.time.Time;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;

/** The last ten minutes, so that the status page shows how an outage began to someone who opens it later. Owned by the admin thread. */
final class History {

    /** How often to call {@link #sample}. */
    static final Duration SAMPLE_EVERY = Duration.ofSeconds(2);

    static final int MOST_SAMPLES = 300;

    /**
     * Rates are for a second and times in milliseconds, both since the sample before. A figure that is not known is NaN.
     *
     * @param at milliseconds since the history began, by a clock that never jumps
     */
    record Sample(
            long at,
            boolean ready,
            double replies,
            double unsuccessful,
            double p50,
            double p99,
            double smpP99,
            double backlog,
            double inFlight,
            double limit) {}

    private record Totals(long nanos, double replies, double unsuccessful, Buckets requestTimes, Buckets smpTimes) {}

    private final Deque<Sample> samples = new ArrayDeque<>();
    private final MeterReader meters;
    private final Health health;
    private final Time time;
    private final long began;
    private Totals last;
    private long readyAt;

    History(MeterReader meters, Health health, Time time) {
        this.meters = meters;
        this.health = health;
        this.time = time;
        this.last = totals();
        this.began = last.nanos();
        this.readyAt = began;
    }

    void sample() {
        Totals now = totals();
        double seconds = (now.nanos() - last.nanos()) / 1e9;
        double replies = now.replies() - last.replies();
        Buckets requestTimes = now.requestTimes().since(last.requestTimes());
        boolean ready = health.whyNotReady().get().isEmpty();
        readyAt = ready ? now.nanos() : readyAt;
        if (samples.size() == MOST_SAMPLES) {
            samples.removeFirst();
        }
        samples.addLast(new Sample(
                (now.nanos() - began) / 1_000_000,
                ready,
                replies / seconds,
                (now.unsuccessful() - last.unsuccessful()) / seconds,
                requestTimes.quantile(0.5),
                requestTimes.quantile(0.99),
                now.smpTimes().since(last.smpTimes()).quantile(0.99),
                meters.gauge("smoi.lag.records"),
                meters.gauge("smoi.smp.in.flight"),
                meters.gauge("smoi.smp.limit")));
        last = now;
    }

    /** Since the last sample at which the instance was ready, or since its start. */
    Duration sinceReady() {
        return Duration.ofNanos(time.nanoTime() - readyAt);
    }

    /** Oldest first. */
    List<Sample> samples() {
        return List.copyOf(samples);
    }

    private Totals totals() {
        return new Totals(
                time.nanoTime(),
                meters.count("smoi.requests"),
                Stream.of(Status.PARTIAL, Status.FAILED, Status.REJECTED, Status.UNKNOWN)
                        .mapToDouble(status -> meters.count("smoi.requests", "status", status.name()))
                        .sum(),
                meters.buckets("smoi.request.duration"),
                meters.buckets("smoi.smp.duration"));
    }
}
