package io.smoibridge.service.forwarding;

import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** A forwarded copy, in the shape of the record that the caller sent: with that one's partition, offset and timestamp. */
final class ForwardedRecord extends ConsumerRecord<byte[], byte[]> {

    private final int count;
    private final boolean idTaken;

    ForwardedRecord(
            ConsumerRecord<byte[], byte[]> copy,
            int partition,
            long offset,
            long timestamp,
            int count,
            boolean idTaken) {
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
        this.idTaken = idTaken;
    }

    /** The partition count under which it was sent to its key's home. */
    int count() {
        return count;
    }

    /** Whether an earlier home of its key has another write with its id. */
    boolean idTaken() {
        return idTaken;
    }
}
