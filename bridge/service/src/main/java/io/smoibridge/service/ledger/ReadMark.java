package io.smoibridge.service.ledger;

/**
 * The furthest that a request partition has been read, and the leader epoch of the log there. Epochs never fall within a
 * log. So a record below the mark with a later epoch has taken the place of one that Kafka lost.
 */
public record ReadMark(long offset, int leaderEpoch) {

    public static final int NO_EPOCH = -1;
    public static final ReadMark NONE = new ReadMark(0, NO_EPOCH);

    public boolean isRewrittenBy(long recordOffset, int recordEpoch) {
        return leaderEpoch != NO_EPOCH && recordEpoch > leaderEpoch && recordOffset < offset;
    }
}
