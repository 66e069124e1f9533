package io.smoibridge.service.metrics;

import io.smoibridge.codec.text.Printable;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** Counts texts, to name the commonest. Past 200,000 of them it forgets the rarest, so a count may be a little low. For one thread. */
public final class TopCounts {
    private static final int MOST = 200_000;

    private final Map<String, Long> counts = new HashMap<>();
    private long total;

    public void add(String text) {
        total++;
        counts.merge(Printable.excerpt(text), 1L, Long::sum);
        for (long rare = 1; counts.size() > MOST; rare++) {
            long limit = rare;
            counts.values().removeIf(count -> count <= limit);
        }
    }

    /** The commonest first, with the percentage of each. Those below one percent are left out. */
    public Map<String, Long> percentages(int most) {
        Map<String, Long> top = new LinkedHashMap<>();
        counts.entrySet().stream()
                .filter(count -> count.getValue() * 100 >= total)
                .sorted(Map.Entry.<String, Long>comparingByValue().reversed().thenComparing(Map.Entry.comparingByKey()))
                .limit(most)
                .forEach(count -> top.put(count.getKey(), count.getValue() * 100 / total));
        return top;
    }

    /** Such as "a 90%, b 5%". */
    public String describe(int most, UnaryOperator<String> shown) {
        Map<String, Long> top = percentages(most);
        return top.isEmpty()
                ? "none has 1%"
                : top.entrySet().stream()
                        .map(each -> shown.apply(each.getKey()) + " " + each.getValue() + "%")
                        .collect(Collectors.joining(", "));
    }
}
