package io.smoibridge.service.partition;

import io.smoibridge.service.kafka.RecordSize;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** A polled record that waits for its answer. */
record PendingRecord(ConsumerRecord<byte[], byte[]> record, OffsetTracker.Open offset, int weight) {

    /** The objects around a record's bytes. */
    private static final int OVERHEAD = 400;

    static PendingRecord of(ConsumerRecord<byte[], byte[]> record, OffsetTracker.Open offset) {
        int bytes = RecordSize.of(record.key(), record.value(), record.headers());
        // Twice, because a request that runs is held decoded as well.
        return new PendingRecord(record, offset, OVERHEAD + 2 * bytes);
    }
}
