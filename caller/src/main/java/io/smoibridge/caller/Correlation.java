package io.smoibridge.caller;

import java.nio.ByteBuffer;
import java.util.UUID;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.jspecify.annotations.Nullable;

/**
 * Names one try of one request of one caller, in a header that the bridge copies to the reply. So callers share a reply
 * topic without decoding each other's replies, and a reply to an earlier use of the id is never taken for this one.
 */
record Correlation(UUID caller, long request, int attempt) {
    private static final String HEADER = "kafka_correlationId";
    private static final int BYTES = 3 * Long.BYTES + Integer.BYTES;

    /** Null where the record has no such header. */
    static @Nullable Correlation of(Headers headers) {
        Header header = headers.lastHeader(HEADER);
        if (header == null || header.value() == null || header.value().length != BYTES) {
            return null;
        }
        ByteBuffer bytes = ByteBuffer.wrap(header.value());
        return new Correlation(new UUID(bytes.getLong(), bytes.getLong()), bytes.getLong(), bytes.getInt());
    }

    Header header() {
        ByteBuffer bytes = ByteBuffer.allocate(BYTES)
                .putLong(caller.getMostSignificantBits())
                .putLong(caller.getLeastSignificantBits())
                .putLong(request)
                .putInt(attempt);
        return new RecordHeader(HEADER, bytes.array());
    }
}
