package io.smoibridge.service.ledger;

import org.apache.kafka.common.Uuid;
import org.jspecify.annotations.Nullable;

/**
 * How far one request partition has been served. The latest is the whole truth.
 *
 * @param requestTopicId the topic that the offsets belong to
 * @param floor no write dated before this is served, whatever the clock or the window says later, because the entry
 *     that it repeats may have been pruned
 * @param homes null while the partition forwards nothing
 * @param forwardedAt when it last forwarded a write, in epoch milliseconds; 0 if it never has
 */
public record Progress(
        Uuid requestTopicId,
        long floor,
        AnsweredOffsets answered,
        ReadMark readMark,
        @Nullable Homes homes,
        long forwardedAt) {

    /** All that format 1 holds. */
    public Progress(Uuid requestTopicId, long floor, AnsweredOffsets answered) {
        this(requestTopicId, floor, answered, ReadMark.NONE, null, 0);
    }
}
