package io.smoibridge.harness.chaos;

import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * One fault, from its start until every request sent during it had its reply.
 *
 * @param doubts that it left, by cause
 */
record Strike(FaultKind kind, String name, Duration took, Map<String, Integer> doubts) {
    /** The in-flight limit, and one commit, which holds no more claims than that. */
    static final int MOST_DOUBTS_OF_A_CRASH = 2 * Tuning.IN_FLIGHT_LIMIT;

    /** A session that an earlier fault took away can come to light at any later time, as SMP_ERROR. */
    int doubtsCaused() {
        return doubts.entrySet().stream()
                .filter(each -> kind.isCrash()
                        ? each.getKey().equals("TAKEOVER")
                        : !each.getKey().equals("SMP_ERROR"))
                .mapToInt(Map.Entry::getValue)
                .sum();
    }

    Optional<String> excess() {
        int allowed =
                kind.isCrash() ? MOST_DOUBTS_OF_A_CRASH : kind == FaultKind.ROLLING_RESTART ? 0 : Integer.MAX_VALUE;
        return doubtsCaused() > allowed
                ? Optional.of(name + " left " + doubtsCaused() + " doubts, and may leave " + allowed + ".")
                : Optional.empty();
    }

    String doubtsText() {
        return doubts.isEmpty()
                ? "none"
                : doubts.entrySet().stream()
                        .map(each -> each.getValue() + " " + each.getKey())
                        .collect(Collectors.joining(", "));
    }
}
