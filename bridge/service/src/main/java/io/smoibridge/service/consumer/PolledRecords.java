package io.smoibridge.service.consumer;

import io.smoibridge.service.ledger.ReadMark;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * One poll's records of one partition.
 *
 * @param nextOffset past the records, and past any transaction markers and aborted records behind them
 * @param leaderEpoch of the log just before that offset, or {@link ReadMark#NO_EPOCH}
 * @param deleted whether the consumer came to that offset because Kafka had deleted all before it
 */
public record PolledRecords(
        List<ConsumerRecord<byte[], byte[]>> records, long nextOffset, int leaderEpoch, boolean deleted) {

    public static PolledRecords deletedBelow(long offset) {
        return new PolledRecords(List.of(), offset, ReadMark.NO_EPOCH, true);
    }
}
