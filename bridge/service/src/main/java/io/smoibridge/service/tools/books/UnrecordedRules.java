package io.smoibridge.service.tools.books;

import io.smoibridge.service.config.DedupWindow;
import org.jspecify.annotations.Nullable;

/**
 * What a log can show of a write that the ledger has no record of. Nobody knows when or how it was sent, so only a value
 * of the caller's own ties a row to it, and nothing shows that it did not run.
 *
 * @param tagged whether the catalogue puts a tag in the command that is reconciled
 */
record UnrecordedRules(DedupWindow window, boolean tagged) {
    static final String NO_PROOF = "It is UNRECORDED, and may have been sent at any time within dedup-window."
            + " Only a row that shows a success soon after the request can settle it.";

    private static final String SUBSCRIBER = LogLayout.SUBSCRIBER;

    /** Where the write's row could be, given where it could be if the write was sent at its request's timestamp. */
    Period widen(Period reach) {
        return new Period(reach.from(), reach.to().plus(window.length())).widened(window.clockSkew());
    }

    /** The timestamps of the requests that may have been sent in that time. */
    Period datesOf(Period sent) {
        return new Period(sent.from().minus(window.length()), sent.to()).widened(window.clockSkew());
    }

    /** Why a row with the doubt's values need not be its own, or null. */
    @Nullable
    String obstacle(Write doubt, LogLayout layout) {
        if (tagged) {
            return "It is UNRECORDED, so the tag that the bridge gave it is not known.";
        }
        if (layout.unique() == null) {
            return "It is UNRECORDED, so its time ties no row to it. Match by a unique id.";
        }
        if (Write.REQUEST_ID.equals(layout.unique())
                && doubt.value(SUBSCRIBER) != null
                && !layout.fields().contains(SUBSCRIBER)) {
            return "It is UNRECORDED, so another subscriber's write may have had its id. Match MSISDN too.";
        }
        return null;
    }
}
