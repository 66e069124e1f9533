package io.smoibridge.service.ledger;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One ledger record: a partition's entries from one transaction. A record for each entry would cost the producer and
 * the broker several times as much.
 *
 * @param group the consumer group that wrote it
 * @param number from 1 in each ledger partition, without a gap, so that a page which is missing shows
 * @param previous the page before this one; if retention has taken that, this tells whether it did so too early
 * @param progress on the last page of each transaction
 */
record Page(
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

        /** The shorter window counts, since the ledger's retention may have been changed along with it. */
        boolean isNeeded(DedupWindow window, long now) {
            return now - writtenAt < 2 * Math.min(windowMillis, window.length().toMillis());
        }
    }

    /** A page of format 1. */
    static final long UNNUMBERED = 0;

    Page(String group, List<Entry> entries, @Nullable Progress progress) {
        this(group, UNNUMBERED, Predecessor.NONE, entries, progress);
    }

    /** Such a page only says whose ledger this is; {@link LedgerOwner} judges it. */
    boolean isOwnersMark() {
        return entries.isEmpty() && progress == null;
    }
}
