package io.smoibridge.service.cli.doubts.reconcile;

import static java.util.Objects.requireNonNullElse;

import io.smoibridge.service.cli.doubts.sheet.Cells;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds, for each doubt, another write that one of its rows could belong to. It keeps one for each doubt at most. */
final class Rivals {
    private final LogExport export;
    private final LogLayout layout;
    private final Timing timing;
    private final List<Write> doubts;
    private final Map<List<String>, List<Write>> byFieldAndValue = new HashMap<>();
    private final Map<Write, Write> found = new HashMap<>();

    Rivals(LogExport export, Timing timing, List<Write> doubts) {
        this.export = export;
        this.layout = export.layout();
        this.timing = timing;
        this.doubts = doubts.stream()
                .filter(doubt -> !export.resembling(doubt).isEmpty())
                .toList();
        for (Write doubt : this.doubts) {
            for (String field : layout.keyFields()) {
                byFieldAndValue
                        .computeIfAbsent(List.of(field, blurred(doubt, field)), key -> new ArrayList<>())
                        .add(doubt);
            }
        }
    }

    void consider(Write other) {
        for (Write doubt : candidates(other)) {
            if (!found.containsKey(doubt)
                    && !doubt.isSame(other)
                    && looksAlike(other, doubt)
                    && export.resembling(doubt).stream()
                            .anyMatch(row -> row.isIn(timing.reach(doubt)) && row.isIn(timing.reach(other)))) {
                found.put(doubt, other);
            }
        }
    }

    @Nullable
    Write of(Write doubt) {
        return found.get(doubt);
    }

    private List<Write> candidates(Write other) {
        for (String field : layout.keyFields()) {
            List<String> values = other.possible(field);
            if (!values.isEmpty()) {
                return values.stream()
                        .flatMap(value -> byFieldAndValue.getOrDefault(List.of(field, value), List.of()).stream())
                        .toList();
            }
        }
        return layout.unique() != null && other.simple() ? List.of() : doubts;
    }

    /** What a write did not send may still be in its row, as the log of a voucher has its amount. */
    private boolean looksAlike(Write other, Write doubt) {
        return layout.columns().keySet().stream()
                .allMatch(field ->
                        other.value(field) == null || other.possible(field).contains(blurred(doubt, field)));
    }

    private static String blurred(Write write, String field) {
        return Cells.blurred(requireNonNullElse(write.value(field), ""));
    }
}
