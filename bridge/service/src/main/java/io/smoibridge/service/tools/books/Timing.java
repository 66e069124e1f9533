package io.smoibridge.service.tools.books;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * What the operator says about time.
 *
 * @param tolerance how far a row's time may be from its write's
 * @param longestDelay how long a write might wait inside the SMP before it runs
 * @param complete in which the export has every row of the command
 */
record Timing(
        Duration tolerance, Duration longestDelay, @Nullable Period complete) {

    /** Further than any two time zones are apart. */
    static final Duration WRONG_ZONE = Duration.ofHours(26);

    /** Where the write's row is expected. */
    Period near(Write write) {
        return new Period(write.sentAt(), write.sentAt()).widened(tolerance);
    }

    /** Where the write's row could be at all. */
    Period reach(Write write) {
        return new Period(write.sentAt(), write.sentAt().plus(longestDelay)).widened(tolerance);
    }

    /** When those writes were sent whose reach overlaps this one's. */
    Period rivalsOf(Write write) {
        return near(write).widened(longestDelay.plus(tolerance));
    }

    boolean isCompleteFor(Write write) {
        return complete != null && complete.contains(reach(write));
    }
}
