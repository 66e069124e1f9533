package io.smoibridge.service.ledger;

import java.util.List;
import org.apache.kafka.common.Uuid;
import org.jspecify.annotations.Nullable;

/**
 * What a new owner inherits.
 *
 * @param openClaims those on committed pages that have no outcome
 * @param progress null if the ledger is new or has outlived its retention
 * @param floor see {@link Progress#floor}
 * @param committedOffset the group's, or 0
 * @param flaw if there is one, no request may be served
 */
public record RestoredLedger(
        PartitionLedger ledger,
        List<Entry.Claim> openClaims,
        AbortedWrites aborted,
        @Nullable Progress progress,
        long floor,
        long committedOffset,
        @Nullable Flaw flaw) {

    /** The ledger outranks the group's offset, so that a reset neither repeats records nor skips them. */
    public AnsweredOffsets answered(Uuid requestTopicId) {
        if (progress == null) {
            return AnsweredOffsets.below(committedOffset);
        }
        return progress.requestTopicId().equals(requestTopicId) ? progress.answered() : AnsweredOffsets.below(0);
    }

    public ReadMark readMark(Uuid requestTopicId) {
        return progress != null && progress.requestTopicId().equals(requestTopicId)
                ? progress.readMark()
                : ReadMark.NONE;
    }

    public @Nullable Homes homes() {
        return Homes.union(progress == null ? null : progress.homes(), aborted.homes());
    }

    public long forwardedAt() {
        return Math.max(progress == null ? 0 : progress.forwardedAt(), aborted.forwardedAt());
    }
}
