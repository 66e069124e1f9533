package io.smoibridge.service.metrics;

import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.stream.LongStream;

/** Histograms with few, fixed buckets, which add up across instances. */
final class Latencies {
    private Latencies() {}

    static Timer.Builder timer(String name, String description) {
        Duration[] buckets = LongStream.of(
                        1, 2, 5, 10, 25, 50, 100, 250, 500, 1_000, 2_500, 5_000, 10_000, 30_000, 120_000)
                .mapToObj(Duration::ofMillis)
                .toArray(Duration[]::new);
        return Timer.builder(name).description(description).serviceLevelObjectives(buckets);
    }
}
