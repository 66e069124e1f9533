package io.smoibridge.service.pipeline;

import io.smoibridge.schemas.Source;
import io.smoibridge.service.kafka.RecordSize;
import io.smoibridge.service.order.OffsetTracker;
import io.smoibridge.service.reply.Subject;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** A polled record that waits for its answer. */
record Job(Shard shard, ConsumerRecord<byte[], byte[]> record, OffsetTracker.Open offset, int weight) {

    /** The objects around a record's bytes. */
    private static final int OVERHEAD = 400;

    static Job of(Shard shard, ConsumerRecord<byte[], byte[]> record, OffsetTracker.Open offset) {
        int bytes = RecordSize.of(record.key(), record.value(), record.headers());
        // Twice, because a request that runs is held decoded as well.
        return new Job(shard, record, offset, OVERHEAD + 2 * bytes);
    }

    Subject subject(@Nullable String requestId, @Nullable String command) {
        return new Subject(requestId, command, new Source(record.topic(), record.partition(), record.offset()));
    }
}
