package io.smoibridge.schemas.wire;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;

/** One version of a record's schema, and the bytes that begin its single objects. Thread-safe. */
final class SchemaVersion {
    static final int PREFIX_BYTES = 2 + Long.BYTES;

    private final Schema schema;
    private final AvroRecordWriter writer;
    private final byte[] prefix;

    SchemaVersion(Schema schema) {
        this.schema = schema;
        this.writer = new AvroRecordWriter(schema);
        this.prefix = ByteBuffer.allocate(PREFIX_BYTES)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put((byte) 0xC3)
                .put((byte) 1)
                .putLong(SchemaNormalization.parsingFingerprint64(schema))
                .array();
    }

    Schema schema() {
        return schema;
    }

    AvroRecordWriter writer() {
        return writer;
    }

    /** {@code C3 01} and the fingerprint. Not a copy. */
    byte[] prefix() {
        return prefix;
    }

    boolean isPrefixOf(byte[] value) {
        return value.length >= PREFIX_BYTES && Arrays.equals(value, 0, PREFIX_BYTES, prefix, 0, PREFIX_BYTES);
    }
}
