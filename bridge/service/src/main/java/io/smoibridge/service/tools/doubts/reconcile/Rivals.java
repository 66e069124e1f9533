package io.smoibridge.service.tools.doubts.reconcile;

import static java.util.Objects.requireNonNullElse;

import io.smoibridge.service.tools.doubts.reconcile.LogExport.Row;
import io.smoibridge.service.tools.doubts.sheet.Cells;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds, for each doubt, another write that one of its rows could belong to. It keeps one for each doubt at most. It
 * also sets aside the rows that have a doubt's id and are plainly another write's, as an id is unique only for its key.
 */
final class Rivals {
    private final LogExport export;
    private final LogLayout layout;
    private final Timing timing;
    private final UnrecordedRules unrecorded;
    private final List<Write> doubts;
    private final Map<List<String>, List<Write>> byFieldAndValue = new HashMap<>();
    private final Map<Write, Write> found = new HashMap<>();
    private final Map<Write, Set<Row>> ofOthers = new HashMap<>();

    Rivals(LogExport export, Timing timing, UnrecordedRules unrecorded, List<Write> doubts) {
        this.export = export;
        this.layout = export.layout();
        this.timing = timing;
        this.unrecorded = unrecorded;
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
        Period reach = other.unrecorded() ? unrecorded.widen(timing.reach(other)) : timing.reach(other);
        for (Write doubt : candidates(other)) {
            if (doubt.isSame(other)) {
                continue;
            }
            if (!looksAlike(other, doubt)) {
                setAside(doubt, other, reach);
            } else if (!found.containsKey(doubt)
                    && export.resembling(doubt).stream()
                            .anyMatch(row -> row.isIn(timing.reach(doubt)) && row.isIn(reach))) {
                found.put(doubt, other);
            }
        }
    }

    /** The rows that resemble the doubt at any time, without those of other writes. */
    List<Row> rowsOf(Write doubt) {
        Set<Row> taken = ofOthers.getOrDefault(doubt, Set.of());
        return export.resembling(doubt).stream()
                .filter(row -> !taken.contains(row))
                .toList();
    }

    @Nullable
    Write of(Write doubt) {
        return found.get(doubt);
    }

    /** The two writes differ in a matched value, so a row that agrees with one is not the other's. */
    private void setAside(Write doubt, Write other, Period reach) {
        if (layout.unique() != null && other.simple()) {
            export.resembling(doubt).stream()
                    .filter(row -> row.isIn(reach) && export.agrees(row, other))
                    .forEach(row -> ofOthers.computeIfAbsent(doubt, first -> new HashSet<>())
                            .add(row));
        }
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
