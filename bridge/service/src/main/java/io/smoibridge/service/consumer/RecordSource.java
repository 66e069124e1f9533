package io.smoibridge.service.consumer;

import io.smoibridge.service.ledger.ReadMark;
import reactor.core.publisher.Flux;

/** Where a partition's request records come from. */
public interface RecordSource {

    /**
     * The partition's records from that offset on, signalled on the pipeline thread. Demand counts polls and must be
     * finite; while there is none, the partition is paused.
     *
     * @param leaderEpoch of the last record that was read before, or {@link ReadMark#NO_EPOCH}. If Kafka has cut that
     *     epoch's records back since, reading starts where they now end.
     */
    Flux<PolledRecords> records(Ownership ownership, long firstOffset, int leaderEpoch);
}
