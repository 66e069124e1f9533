package io.smoibridge.service.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/** Upper bounds on what a record counts for against a topic's {@code max.message.bytes}. */
public final class RecordSize {

    /** The header of a batch of one, and the record's own lengths, offset and time. */
    private static final int FRAMING = 100;

    private static final int HEADER_FRAMING = 10;

    private RecordSize() {}

    public static int of(byte @Nullable [] key, byte @Nullable [] value, Iterable<Header> headers) {
        int size = FRAMING + length(key) + length(value);
        for (Header header : headers) {
            size += of(header);
        }
        return size;
    }

    public static int of(Header header) {
        return HEADER_FRAMING + header.key().getBytes(UTF_8).length + length(header.value());
    }

    private static int length(byte @Nullable [] bytes) {
        return bytes == null ? 0 : bytes.length;
    }
}
