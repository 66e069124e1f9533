package io.smoibridge.schemas.registry;

import io.smoibridge.schemas.wire.BadRecordException;
import io.smoibridge.schemas.wire.Format;
import java.nio.ByteBuffer;
import java.util.UUID;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;

/**
 * Where a record says that its schema is.
 *
 * @param path the schema's resource in the registry
 * @param bodyOffset where the Avro body begins in the record's value
 */
record SchemaPointer(String path, int bodyOffset) {
    static final String BY_ID = "/schemas/ids/";

    private static final int ID_LENGTH = 1 + Integer.BYTES;
    private static final int GUID_LENGTH = 1 + 2 * Long.BYTES;

    /** The header comes first, as in Confluent's deserializers: a bare body may well begin with a zero. */
    static SchemaPointer of(byte[] value, Headers headers) {
        Header header = headers.lastHeader(Format.SCHEMA_ID_HEADER);
        byte[] named = header == null ? null : header.value();
        if (named == null) {
            if (value.length < ID_LENGTH || value[0] != 0) {
                throw malformed("The record has no registry framing. Begin it with 00 and a 4-byte schema id.");
            }
            return byId(value, ID_LENGTH);
        }
        if (named.length == GUID_LENGTH && named[0] == 1) {
            ByteBuffer guid = ByteBuffer.wrap(named, 1, GUID_LENGTH - 1);
            return new SchemaPointer("/schemas/guids/" + new UUID(guid.getLong(), guid.getLong()), 0);
        }
        if (named.length == ID_LENGTH && named[0] == 0) {
            return byId(named, 0);
        }
        throw malformed(
                "Header " + Format.SCHEMA_ID_HEADER + " names no schema. Give 01 and a 16-byte GUID, or leave it out.");
    }

    private static SchemaPointer byId(byte[] framing, int bodyOffset) {
        int id = ByteBuffer.wrap(framing).getInt(1);
        if (id < 0) {
            throw malformed("The record's schema id is negative. Give the registry's id as 4 big-endian bytes.");
        }
        return new SchemaPointer(BY_ID + id, bodyOffset);
    }

    /** Each of a registry's contexts has ids of its own, and the subject tells it which one is meant. */
    SchemaPointer under(String subject) {
        return path.startsWith(BY_ID)
                ? new SchemaPointer(path + "?subject=" + RegistryHttp.encode(subject), bodyOffset)
                : this;
    }

    private static BadRecordException malformed(String message) {
        return new BadRecordException(BadRecordException.Code.MALFORMED, message);
    }
}
