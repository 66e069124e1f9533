package io.smoibridge.schemas.wire;

import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** How a record's value is encoded. */
public enum Format {
    /** Plain JSON, with no union wrappers. A framework may have put a {@link Wrapper} around it. */
    JSON,
    /** Avro single-object: {@code C3 01}, the schema's fingerprint, the body. */
    AVRO,
    /** Avro for a schema registry: {@code 00}, the schema's id, the body; or the body alone, and a header. */
    REGISTRY;

    /** The header in which newer Confluent clients name the writer's schema. */
    public static final String SCHEMA_ID_HEADER = "__value_schema_id";

    /** Whatever is not framed as Avro counts as JSON, so that its sender gets an answer that anyone can read. */
    public static Format detect(byte @Nullable [] value, Headers headers) {
        // As Avro, "{" and C3 01 would both be negative lengths, so they outrank a header copied from another record.
        if (value == null || value.length == 0 || value[0] == '{' || isUtf16Object(value)) {
            return JSON;
        }
        if (isSingleObject(value)) {
            return AVRO;
        }
        if (value[0] == 0 && value.length >= Wire.REGISTRY_PREFIX) {
            return Wrapper.isFramedJson(value) ? JSON : REGISTRY;
        }
        Header header = headers.lastHeader(SCHEMA_ID_HEADER);
        return header != null && header.value() != null ? REGISTRY : JSON;
    }

    static boolean isSingleObject(byte[] value) {
        return value.length >= 2 && value[0] == (byte) 0xC3 && value[1] == 1;
    }

    /** Big-endian, with no mark. As a schema's id, these bytes would be above 150 million. */
    private static boolean isUtf16Object(byte[] value) {
        return value.length >= 3 && value[0] == 0 && "{ \t\r\n".indexOf(value[1]) >= 0 && value[2] == 0;
    }
}
