package io.smoibridge.harness.chaos;

import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * One fault, from its start until every request sent during it had its reply.
 *
 * @param doubts that it left, by cause
 * @param allowed how many doubts it may cause
 */
record Strike(FaultKind kind, String name, Duration took, Map<String, Integer> doubts, int allowed) {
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
