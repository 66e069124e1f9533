package io.smoibridge.schemas.wire;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.util.ByteArrayBuilder;
import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.Notification;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Request;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Objects;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.jspecify.annotations.Nullable;

/**
 * Writes and reads one type of record in every {@link Format}. Thread-safe.
 *
 * <p>A request that is read is normalised and checked, and an unknown field is refused. Replies and events may carry
 * fields that this version does not know. Whatever cannot be read throws {@link BadRecordException}.
 */
public final class Wire<T> {
    /** Replies and events; far more than the bridge ever writes. */
    static final int MAX_BYTES = 16 * 1024 * 1024;

    static final int REGISTRY_PREFIX = 1 + Integer.BYTES;
    private static final int SINGLE_OBJECT_PREFIX = 2 + Long.BYTES;

    public static final Wire<Request> REQUEST =
            new Wire<>(Request.getClassSchema(), new RequestMapper(), RequestLimits.MAX_BYTES);
    public static final Wire<Reply> REPLY = new Wire<>(Reply.getClassSchema(), new ReplyMapper(), MAX_BYTES);
    public static final Wire<Notification> NOTIFICATION =
            new Wire<>(Notification.getClassSchema(), new NotificationMapper(), MAX_BYTES);
    public static final Wire<Doubt> DOUBT = new Wire<>(Doubt.getClassSchema(), new DoubtMapper(), MAX_BYTES);

    private final Schema schema;
    private final Schema published;
    private final RecordMapper<T> mapper;
    private final int maxBytes;
    private final byte[] singleObjectPrefix;

    /** The last writer's schema that proved to be the current one, which spares comparing it for each record. */
    private volatile Schema knownCurrent;

    private Wire(Schema schema, RecordMapper<T> mapper, int maxBytes) {
        this.schema = schema;
        this.published = load(schema.getName() + ".avsc");
        this.mapper = mapper;
        this.maxBytes = maxBytes;
        this.knownCurrent = schema;
        this.singleObjectPrefix = ByteBuffer.allocate(SINGLE_OBJECT_PREFIX)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put((byte) 0xC3)
                .put((byte) 1)
                .putLong(SchemaNormalization.parsingFingerprint64(schema))
                .array();
    }

    /** The generated class's schema. */
    public Schema schema() {
        return schema;
    }

    /** The schema as its {@code .avsc} file has it, without the hints that the generator adds for Java. */
    public Schema publishedSchema() {
        return published;
    }

    public byte[] json(T value) {
        ByteArrayBuilder bytes = new ByteArrayBuilder();
        try (JsonGenerator json = JsonParsers.FACTORY.createGenerator(bytes)) {
            json.writeStartObject();
            mapper.writeJson(value, json);
            json.writeEndObject();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    /** Writes Avro single-object. */
    public byte[] avro(T value) {
        return framed(singleObjectPrefix, value);
    }

    /** Writes Avro under the id that a registry has for this wire's schema. */
    public byte[] registry(T value, int schemaId) {
        return framed(ByteBuffer.allocate(REGISTRY_PREFIX).putInt(1, schemaId).array(), value);
    }

    /** Reads JSON or Avro single-object. A null value is refused like an empty one. */
    public T read(byte @Nullable [] value) {
        if (value == null) {
            throw BadRecordException.malformed("The record has no value. Send one JSON object in each record.");
        }
        if (!Format.isSingleObject(value)) {
            return readJson(value);
        }
        if (value.length < SINGLE_OBJECT_PREFIX
                || !Arrays.equals(value, 0, SINGLE_OBJECT_PREFIX, singleObjectPrefix, 0, SINGLE_OBJECT_PREFIX)) {
            throw BadRecordException.malformed("The Avro single-object record lacks the fingerprint of "
                    + schema.getFullName() + ". Write it with " + schema.getName()
                    + ".avsc of this release, or use a schema registry.");
        }
        return read(value, SINGLE_OBJECT_PREFIX, schema);
    }

    /** Reads an Avro body from {@code offset} to the end. Fields are matched by name; record names do not matter. */
    public T read(byte[] value, int offset, Schema writer) {
        try {
            checkSize(value);
            BoundedAvroDecoder in = new BoundedAvroDecoder(value, offset);
            if (isCurrent(writer)) {
                return mapper.readAvro(in, schema);
            }
            Fields fields = Fields.record();
            AvroRecordParser.read(in, writer, fields);
            return mapper.bind(fields);
        } catch (BadRecordException e) {
            throw e.about(salvage(value, offset, writer));
        }
    }

    private T readJson(byte[] value) {
        try {
            checkSize(value);
            return mapper.bind(JsonObjectParser.read(value));
        } catch (BadRecordException e) {
            throw e.about(JsonObjectParser.salvage(value));
        }
    }

    private Fields salvage(byte[] value, int offset, Schema writer) {
        Fields found = Fields.record();
        try {
            byte[] head = value.length > maxBytes ? Arrays.copyOf(value, maxBytes) : value;
            AvroRecordParser.read(new BoundedAvroDecoder(head, offset), writer, found);
            return found;
        } catch (BadRecordException endOfWhatMakesSense) {
            return found;
        }
    }

    /** Fingerprints would not do here: they leave out logical types, and so the unit of a timestamp. */
    @SuppressWarnings("ReferenceEquality")
    private boolean isCurrent(Schema writer) {
        if (writer == schema || writer == knownCurrent) {
            return true;
        }
        boolean current = published.equals(writer) || schema.equals(writer);
        if (current) {
            knownCurrent = writer;
        }
        return current;
    }

    private void checkSize(byte[] value) {
        if (value.length > maxBytes) {
            throw BadRecordException.tooLarge("The record has " + value.length + " bytes, and the limit is " + maxBytes
                    + ". Split it, or use a range in place of a long list.");
        }
    }

    private byte[] framed(byte[] prefix, T value) {
        AvroOutput out = new AvroOutput();
        out.writeRaw(prefix);
        mapper.writeAvro(value, out);
        return out.toByteArray();
    }

    private static Schema load(String file) {
        try (InputStream text = Request.class.getResourceAsStream(file)) {
            return new Schema.Parser().parse(Objects.requireNonNull(text, file));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
