package io.smoibridge.service.ledger;

import java.util.List;
import org.apache.kafka.common.Uuid;
import org.jspecify.annotations.Nullable;

/** A local, disposable copy of the outcomes in one ledger partition. Safe for any thread. */
public interface PartitionCache {

    interface Factory {
        /** The same cache each time, until it is closed. Opening it may read the disk for seconds. */
        PartitionCache open(Uuid ledgerId, int partition);

        /** Leaves the memory of that cache to others, if it is open. Its files stay. */
        void close(Uuid ledgerId, int partition);
    }

    /** The ledger offset from which a reader finds the outcomes that the cache lacks, every open claim and the latest progress. */
    long checkpoint();

    /** Never false for an id that is stored, and seldom true for another. It takes no lock and reads no file. */
    boolean mayContain(String requestId);

    /** The outcome that was stored last for this id. It waits for the disk. */
    Entry.@Nullable Outcome find(String requestId);

    /** The offset of the last page that was stored since the cache was opened, or -1. It can lie well past the checkpoint. */
    long lastStored();

    /** Stores the committed outcomes up to the page at that ledger offset, together with the checkpoint that they lead to. */
    void store(List<Entry.Outcome> outcomes, long offset, long checkpoint, @Nullable Progress progress);
}
