package io.smoibridge.service.ledger;

import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * What a claim hands on to its outcome.
 *
 * @param token random, so that a process can tell its own claim from another's for the same request
 * @param claimedAt by the bridge's clock, in epoch milliseconds
 * @param origin the partition that the caller put the record in, or {@link #HERE} if that is the ledger's own
 * @param offset with {@code origin} and {@code recordTime}, tells the record that ran from its repeats, even in a topic
 *     made anew
 */
public record ClaimMetadata(long token, long claimedAt, Digest content, int origin, long offset, long recordTime) {

    public static final int HERE = -1;

    /** For a record that was not forwarded. */
    public ClaimMetadata(long token, long claimedAt, Digest content, long offset, long recordTime) {
        this(token, claimedAt, content, HERE, offset, recordTime);
    }

    /** Takes the record as its caller sent it. */
    public static ClaimMetadata of(
            long token, long claimedAt, Digest content, ConsumerRecord<?, ?> record, int ledgerPartition) {
        int origin = record.partition() == ledgerPartition ? HERE : record.partition();
        return new ClaimMetadata(token, claimedAt, content, origin, record.offset(), record.timestamp());
    }

    public int partition(int ledgerPartition) {
        return origin == HERE ? ledgerPartition : origin;
    }
}
