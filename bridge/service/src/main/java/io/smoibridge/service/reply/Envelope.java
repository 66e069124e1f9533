package io.smoibridge.service.reply;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Status;
import io.smoibridge.schemas.wire.Format;
import java.nio.ByteBuffer;
import java.util.List;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;

/** What a caller's framework must find around a reply, in its value or its headers, to be able to read it. */
public interface Envelope {
    /** No envelope but a CloudEvent adds more to a record. */
    int SMALL_BYTES = 32;

    default byte[] wrap(Reply reply, byte[] value) {
        return value;
    }

    default List<Header> headers(Reply reply, boolean json) {
        return List.of();
    }

    default int maxBytes() {
        return SMALL_BYTES;
    }

    /** Kafka Connect's JsonConverter demands both fields. With a null schema, it gives the reply as a map. */
    record Connect() implements Envelope {
        @Override
        public byte[] wrap(Reply reply, byte[] value) {
            return asLastField("{\"schema\":null,\"payload\":", value);
        }
    }

    /** The id of the reply's JSON Schema, in front of the value. */
    record SchemaPrefix(int id) implements Envelope {
        @Override
        public byte[] wrap(Reply reply, byte[] value) {
            return framed(id, value);
        }
    }

    /** The same in a header, which does no harm if the caller only copied its own header from another record. */
    record SchemaHeader(int id) implements Envelope {
        @Override
        public List<Header> headers(Reply reply, boolean json) {
            return List.of(new RecordHeader(Format.SCHEMA_ID_HEADER, framed(id, new byte[0])));
        }
    }

    /** NestJS gives a request's replies as a stream, and ends it only at this header. */
    record NestJs() implements Envelope {
        @Override
        public List<Header> headers(Reply reply, boolean json) {
            return reply.getStatus() == Status.IN_PROGRESS
                    ? List.of()
                    : List.of(new RecordHeader("kafka_nest-is-disposed", new byte[1]));
        }
    }

    /** Completes the JSON object that {@code beginning} opens. */
    static byte[] asLastField(String beginning, byte[] json) {
        byte[] head = beginning.getBytes(UTF_8);
        return ByteBuffer.allocate(head.length + json.length + 1)
                .put(head)
                .put(json)
                .put((byte) '}')
                .array();
    }

    private static byte[] framed(int schemaId, byte[] value) {
        return ByteBuffer.allocate(1 + Integer.BYTES + value.length)
                .put((byte) 0)
                .putInt(schemaId)
                .put(value)
                .array();
    }
}
