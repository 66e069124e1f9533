package io.smoibridge.service.forwarding;

import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.Uuid;
import org.jspecify.annotations.Nullable;

/** Recognises the bridge's forwarded copies, for a tool that reads a request topic. For one thread at a time. */
public final class ForwardedCopies {
    private final ForwardingHeader header;

    public ForwardedCopies(Uuid ledgerId) {
        header = new ForwardingHeader(ledgerId);
    }

    /** The record as its caller sent it, with the partition, offset and timestamp that it had there. */
    public ConsumerRecord<byte[], byte[]> original(ConsumerRecord<byte[], byte[]> record) {
        return header.open(record);
    }

    /** Null unless the record looks like a copy that some bridge made, with this ledger or another. */
    public static @Nullable ConsumerRecord<byte[], byte[]> originalOfAny(ConsumerRecord<byte[], byte[]> record) {
        return ForwardingHeader.openUnchecked(record) instanceof ForwardedRecord original ? original : null;
    }
}
