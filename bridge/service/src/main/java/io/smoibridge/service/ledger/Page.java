package io.smoibridge.service.ledger;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One ledger record: a partition's entries from one transaction. A record for each entry would cost the producer and
 * the broker several times as much.
 *
 * @param group the consumer group that wrote it
 * @param number from 1 in each ledger partition, without a gap, so that a page which is missing shows
 * @param progress on the last page of each transaction
 */
record Page(
        String group,
        long number,
        List<Entry> entries,
        @Nullable Progress progress) {

    /** A page of format 1. */
    static final long UNNUMBERED = 0;

    Page(String group, List<Entry> entries, @Nullable Progress progress) {
        this(group, UNNUMBERED, entries, progress);
    }

    /** Such a page only says whose ledger this is; {@link LedgerOwner} judges it. */
    boolean isOwnersMark() {
        return entries.isEmpty() && progress == null;
    }
}
