package io.smoibridge.service.ledger;

import java.util.List;
import org.apache.kafka.common.Uuid;
import org.jspecify.annotations.Nullable;

/** A local, disposable copy of the outcomes in one ledger partition. Safe for any thread. */
public interface PartitionCache {

    interface Factory {
        /** The same cache each time, until it is closed or found damaged. Opening it may read the disk for seconds. */
        PartitionCache open(Uuid ledgerId, int partition);

        /** Leaves the memory of that cache to others, if it is open. Its files stay. */
        void close(Uuid ledgerId, int partition);

        /** Closes that cache and deletes its files. */
        void discard(Uuid ledgerId, int partition);
    }

    /**
     * What a cache stands for.
     *
     * @param checkpoint the ledger offset from which a reader finds the outcomes that the cache lacks, every open claim and the latest
     *     progress
     * @param lastPage the cache has nothing of a later one. It counts only while the ledger has this very page.
     * @param floor the cache lacks only writes whose repeats are all dated before this
     */
    record Position(long checkpoint, PageRef lastPage, long floor) {
        public static final Position EMPTY = new Position(0, PageRef.NONE, 0);

        /** The checkpoint while the ledger has a flaw. It lies before the ledger's start, so the next reader begins afresh. */
        static final long NOT_WHOLE = -1;
    }

    Position position();

    /** Never false for an id that is stored, and seldom true for another. It takes no lock and reads no file. */
    boolean mayContain(String requestId);

    /** The outcome that was stored last for this id. It waits for the disk, and throws {@link CacheException} if that fails. */
    Entry.@Nullable Outcome find(String requestId);

    /** Stores committed outcomes, together with the position that they lead to. */
    void store(List<Entry.Outcome> outcomes, Position position);
}
