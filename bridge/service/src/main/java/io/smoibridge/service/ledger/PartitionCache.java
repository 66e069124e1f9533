package io.smoibridge.service.ledger;

import java.util.List;
import org.apache.kafka.common.Uuid;
import org.jspecify.annotations.Nullable;

/** A local, disposable copy of the outcomes in one ledger partition. One thread at a time writes; any may read. */
public interface PartitionCache {

    interface Factory {
        PartitionCache partition(Uuid ledgerId, int partition);
    }

    /**
     * Must come first. Returns the checkpoint: the ledger offset from which a reader finds the outcomes that the cache
     * lacks, every open claim and the latest progress.
     */
    long load();

    Entry.@Nullable Outcome find(String requestId);

    /** Stores the outcomes among these committed entries together with the checkpoint that they lead to. */
    void store(List<Entry> entries, long checkpoint, @Nullable Progress progress);
}
