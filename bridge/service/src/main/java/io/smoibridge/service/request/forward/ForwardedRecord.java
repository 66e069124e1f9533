package io.smoibridge.service.request.forward;

import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** A forwarded copy, in the shape of the record that the caller sent: with that one's partition, offset and timestamp. */
final class ForwardedRecord extends ConsumerRecord<byte[], byte[]> {

    private final int count;

    ForwardedRecord(ConsumerRecord<byte[], byte[]> copy, int partition, long offset, long timestamp, int count) {
        super(
                copy.topic(),
                partition,
                offset,
                timestamp,
                copy.timestampType(),
                copy.serializedKeySize(),
                copy.serializedValueSize(),
                copy.key(),
                copy.value(),
                copy.headers(),
                Optional.empty());
        this.count = count;
    }

    /** The partition count under which it was sent to its key's home. */
    int count() {
        return count;
    }
}
