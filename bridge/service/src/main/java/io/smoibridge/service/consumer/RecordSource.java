package io.smoibridge.service.consumer;

import reactor.core.publisher.Flux;

/** Where a partition's request records come from. */
public interface RecordSource {

    /**
     * The partition's records from that offset on, signalled on the pipeline thread. Demand counts polls and must be
     * finite; while there is none, the partition is paused.
     */
    Flux<PolledRecords> records(Ownership ownership, long firstOffset);
}
