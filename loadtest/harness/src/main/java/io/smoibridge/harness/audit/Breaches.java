package io.smoibridge.harness.audit;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** Counts every breach and keeps the first few of each promise. */
final class Breaches {
    private final Map<Promise, Long> counts = new EnumMap<>(Promise.class);
    private final List<Breach> examples = new ArrayList<>();

    void add(Promise promise, String detail) {
        if (counts.merge(promise, 1L, Long::sum) <= Findings.EXAMPLES) {
            examples.add(new Breach(promise, detail));
        }
    }

    Map<Promise, Long> counts() {
        return Collections.unmodifiableMap(counts);
    }

    List<Breach> examples() {
        return examples.stream().sorted(Comparator.comparing(Breach::promise)).toList();
    }
}
