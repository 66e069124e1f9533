package io.smoibridge.service.tools.books;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Counts and sums by command and state. */
final class Totals {
    private static final class Total {
        long count;
        BigDecimal sum = BigDecimal.ZERO;
    }

    private final Map<String, Map<String, Total>> totals = new TreeMap<>();

    void add(String command, String state, @Nullable BigDecimal amount) {
        Total total =
                totals.computeIfAbsent(command, first -> new TreeMap<>()).computeIfAbsent(state, first -> new Total());
        total.count++;
        total.sum = amount == null ? total.sum : total.sum.add(amount);
    }

    List<List<String>> table() {
        List<List<String>> rows = new ArrayList<>(List.of(List.of("COMMAND", "STATE", "COUNT", "AMOUNT")));
        totals.forEach((command, states) -> states.forEach((state, total) ->
                rows.add(List.of(command, state, Long.toString(total.count), total.sum.toPlainString()))));
        return rows;
    }
}
