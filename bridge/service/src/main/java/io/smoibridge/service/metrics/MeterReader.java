package io.smoibridge.service.metrics;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tag;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.distribution.CountAtBucket;
import io.micrometer.core.instrument.distribution.HistogramSnapshot;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;

/** Reads meters back, each summed over its labels. Any thread may call it. */
public final class MeterReader {
    private final MeterRegistry registry;

    public MeterReader(MeterRegistry registry) {
        this.registry = registry;
    }

    /** NaN while the bridge is starting and has no such gauge yet. */
    public double gauge(String name, String... labels) {
        return registry.find(name).tags(labels).gauges().stream()
                .mapToDouble(Gauge::value)
                .reduce(Double::sum)
                .orElse(Double.NaN);
    }

    public double count(String name, String... labels) {
        return registry.find(name).tags(labels).counters().stream()
                .mapToDouble(Counter::count)
                .sum();
    }

    public List<String> labelValues(String name, String label) {
        return registry.find(name).meters().stream()
                .flatMap(meter -> meter.getId().getTags().stream())
                .filter(tag -> tag.getKey().equals(label))
                .map(Tag::getValue)
                .distinct()
                .sorted()
                .toList();
    }

    public Buckets buckets(String name) {
        NavigableMap<Double, Double> counts = new TreeMap<>();
        for (Timer timer : registry.find(name).timers()) {
            HistogramSnapshot snapshot = timer.takeSnapshot();
            for (CountAtBucket bucket : snapshot.histogramCounts()) {
                counts.merge(bucket.bucket(TimeUnit.MILLISECONDS), bucket.count(), Double::sum);
            }
            counts.merge(Double.POSITIVE_INFINITY, (double) snapshot.count(), Double::sum);
        }
        return new Buckets(counts);
    }
}
