package io.smoibridge.harness.audit;

import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.DoubtState;
import io.smoibridge.schemas.Status;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * What an audit found.
 *
 * @param requests request records, retries included
 * @param statuses of their final replies
 * @param replayed replies that repeat a stored outcome
 * @param applied writes in the journal that changed something
 * @param doubts each in its latest state
 * @param breaches the first {@value #EXAMPLES} of each promise
 * @param breachCounts of all breaches, for the promises that have any
 */
public record Findings(
        long requests,
        Map<Status, Long> statuses,
        long replayed,
        long applied,
        List<Doubt> doubts,
        List<Breach> breaches,
        Map<Promise, Long> breachCounts) {

    public static final int EXAMPLES = 10;

    public long count(Status status) {
        return statuses.getOrDefault(status, 0L);
    }

    public long count(Promise broken) {
        return breachCounts.getOrDefault(broken, 0L);
    }

    public long count(DoubtState state) {
        return doubts.stream().filter(doubt -> doubt.getState() == state).count();
    }

    /** Such as "9,990 SUCCEEDED, 10 UNKNOWN". */
    public String statusText() {
        return statuses.entrySet().stream()
                .map(each -> String.format(Locale.ROOT, "%,d %s", each.getValue(), each.getKey()))
                .collect(Collectors.joining(", "));
    }

    @Override
    public String toString() {
        return requests + " requests, replies " + statuses + ", " + doubts.size() + " doubts, breaches " + breaches;
    }
}
