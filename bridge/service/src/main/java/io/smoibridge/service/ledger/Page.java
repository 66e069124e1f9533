package io.smoibridge.service.ledger;

import io.smoibridge.service.config.DedupWindow;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One ledger record: a partition's entries from one transaction. A record for each entry would cost the producer and
 * the broker several times as much.
 *
 * @param group the consumer group that wrote it
 * @param number from 1 in each ledger partition, without a gap, so that a page which is missing shows
 * @param previous the page before this one. If that is gone, this tells up to when its writes can be retried.
 * @param progress on the last page of each transaction
 */
public record Page(
        String group,
        long number,
        Predecessor previous,
        List<Entry> entries,
        @Nullable Progress progress) {

    /**
     * When a page was written, and the {@code dedup-window} at the time.
     *
     * @param writtenAt in epoch milliseconds
     */
    record Predecessor(long writtenAt, long windowMillis) {
        static final Predecessor NONE = new Predecessor(0, 0);

        /**
         * The latest date that a repeat of one of its writes can have. The shorter window counts: callers knew of no longer one at
         * the time, and an operator who has shortened it since has withdrawn the rest.
         */
        long lastRepeat(DedupWindow window) {
            return window.lastRepeat(writtenAt) - Math.max(0, window.length().toMillis() - windowMillis);
        }
    }

    /** A page of format 1. */
    static final long UNNUMBERED = 0;

    Page(String group, List<Entry> entries, @Nullable Progress progress) {
        this(group, UNNUMBERED, Predecessor.NONE, entries, progress);
    }

    boolean follows(Page earlier) {
        return number == earlier.number + 1 || (number == UNNUMBERED && earlier.number == UNNUMBERED);
    }

    /** Such a page only says whose ledger this is; {@link LedgerOwner} judges it. */
    boolean isOwnersMark() {
        return entries.isEmpty() && progress == null;
    }
}
