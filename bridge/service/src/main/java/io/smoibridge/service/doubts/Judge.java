package io.smoibridge.service.doubts;

import io.smoibridge.schemas.DoubtState;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Gives the verdict on a doubt. One row can prove that a write ran. That it did not needs proof that the source would have shown it, since a
 * mistake there pays twice.
 */
public final class Judge {
    private Judge() {}

    /** It asks for the source's blindness last, and only if all else points to {@code NOT_APPLIED}. */
    public static Finding judge(Evidence evidence) {
        Map<DoubtState, List<Evidence.Row>> rows =
                evidence.rows().stream().collect(Collectors.groupingBy(Evidence.Row::says));
        List<Evidence.Row> applied = rows.getOrDefault(DoubtState.APPLIED, List.of());
        List<Evidence.Row> refused = rows.getOrDefault(DoubtState.NOT_APPLIED, List.of());
        List<Evidence.Row> unclear = rows.getOrDefault(DoubtState.OPEN, List.of());
        if (!unclear.isEmpty()) {
            return Finding.open(unclear.get(0).text());
        }
        if (applied.size() > 1) {
            return Finding.open("Several rows show it as applied. "
                    + applied.get(0).text() + " " + applied.get(1).text());
        }
        if (applied.size() == 1) {
            return new Finding(DoubtState.APPLIED, applied.get(0).text());
        }
        boolean refusedForGood = !refused.isEmpty() && evidence.refusalIsFinal();
        return (refusedForGood
                        ? evidence.unexplained()
                        : evidence.gap().or(evidence::unexplained).or(evidence::blindness))
                .map(Finding::open)
                .orElseGet(() -> new Finding(
                        DoubtState.NOT_APPLIED, refusedForGood ? refused.get(0).text() : evidence.absence()));
    }
}
