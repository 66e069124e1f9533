package io.smoibridge.service.metrics;

import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** A histogram of times: for each bound in milliseconds, how many took no longer. */
public final class Buckets {
    private final NavigableMap<Double, Double> counts;

    Buckets(NavigableMap<Double, Double> counts) {
        this.counts = counts;
    }

    public Buckets since(Buckets earlier) {
        NavigableMap<Double, Double> added = new TreeMap<>(counts);
        added.replaceAll((bound, count) -> count - earlier.counts.getOrDefault(bound, 0.0));
        return new Buckets(added);
    }

    /** In milliseconds, or NaN if nothing was counted. It interpolates within a bucket as Prometheus does, so the two agree. */
    public double quantile(double share) {
        double rank = counts.isEmpty() ? 0 : share * counts.lastEntry().getValue();
        if (rank <= 0) {
            return Double.NaN;
        }
        double from = 0;
        double below = 0;
        for (Map.Entry<Double, Double> bucket :
                counts.headMap(Double.POSITIVE_INFINITY).entrySet()) {
            if (bucket.getValue() >= rank) {
                return from + (bucket.getKey() - from) * (rank - below) / (bucket.getValue() - below);
            }
            from = bucket.getKey();
            below = bucket.getValue();
        }
        return from;
    }
}
