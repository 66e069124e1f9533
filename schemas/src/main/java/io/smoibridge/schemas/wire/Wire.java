package io.smoibridge.schemas.wire;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.util.ByteArrayBuilder;
import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.JournalEntry;
import io.smoibridge.schemas.Notification;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Request;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.apache.avro.Schema;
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

    public static final Wire<Request> REQUEST =
            writingCurrent(SchemaHistory.load(Request.getClassSchema()), new RequestMapper(), RequestLimits.MAX_BYTES);
    public static final Wire<Reply> REPLY =
            writingOldest(SchemaHistory.load(Reply.getClassSchema()), new ReplyMapper());
    public static final Wire<Notification> NOTIFICATION =
            writingOldest(SchemaHistory.load(Notification.getClassSchema()), new NotificationMapper());
    public static final Wire<Doubt> DOUBT =
            writingOldest(SchemaHistory.load(Doubt.getClassSchema()), new DoubtMapper());

    public static final Wire<JournalEntry> JOURNAL_ENTRY =
            writingOldest(SchemaHistory.load(JournalEntry.getClassSchema()), new JournalEntryMapper());

    private final SchemaHistory history;
    private final SchemaVersion singleObjectVersion;
    private final RecordMapper<T> mapper;
    private final int maxBytes;

    private Wire(SchemaHistory history, SchemaVersion singleObjectVersion, RecordMapper<T> mapper, int maxBytes) {
        this.history = history;
        this.singleObjectVersion = singleObjectVersion;
        this.mapper = mapper;
        this.maxBytes = maxBytes;
    }

    /** For requests: a field that a caller has set must reach the bridge, or be refused by it. */
    static <T> Wire<T> writingCurrent(SchemaHistory history, RecordMapper<T> mapper, int maxBytes) {
        return new Wire<>(history, history.current(), mapper, maxBytes);
    }

    /** For what the bridge writes, since any release may be the reader. */
    static <T> Wire<T> writingOldest(SchemaHistory history, RecordMapper<T> mapper) {
        return new Wire<>(history, history.oldest(), mapper, MAX_BYTES);
    }

    /**
     * The wire for replies to the request record with this value. Its single objects are in the version of the first
     * release that wrote such a request, which is the newest that every possible sender can read. Where that is the
     * oldest version, or the value has no known fingerprint, the result is {@link #REPLY} itself.
     */
    public static Wire<Reply> replyTo(byte @Nullable [] request) {
        return REPLY.answering(REQUEST, request);
    }

    Wire<T> answering(Wire<?> requests, byte @Nullable [] request) {
        SchemaVersion version = history.versionAnswering(requests.history, request);
        return version == singleObjectVersion ? this : new Wire<>(history, version, mapper, maxBytes);
    }

    /** The generated class's schema. */
    public Schema schema() {
        return history.current().schema();
    }

    /** The schema as its {@code .avsc} file has it, without the hints that the generator adds for Java. */
    public Schema publishedSchema() {
        return history.published();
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

    /**
     * Writes Avro single-object. A request is written in the current version. A reply or an event is written in the
     * oldest, without the fields added since, so that every release can read it; but see {@link #replyTo}.
     */
    public byte[] avro(T value) {
        return framed(singleObjectVersion.prefix(), singleObjectVersion, value);
    }

    /** Writes Avro of the current schema, under the id that a registry has for it. */
    public byte[] registry(T value, int schemaId) {
        return framed(ByteBuffer.allocate(REGISTRY_PREFIX).putInt(1, schemaId).array(), history.current(), value);
    }

    /**
     * Reads JSON, also in a {@link Wrapper}, or Avro single-object of this or any earlier release. A null value is
     * refused like an empty one.
     */
    public T read(byte @Nullable [] value) {
        if (value == null) {
            throw BadRecordException.malformed("The record has no value. Send one JSON object in each record.");
        }
        if (!Format.isSingleObject(value)) {
            return readJson(value);
        }
        Schema writer;
        try {
            writer = history.writerOf(value);
        } catch (BadRecordException e) {
            throw e.about(salvageUnknownVersion(value));
        }
        return read(value, SchemaVersion.PREFIX_BYTES, writer);
    }

    /** Reads an Avro body from {@code offset} to the end. Fields are matched by name; record names do not matter. */
    public T read(byte[] value, int offset, Schema writer) {
        try {
            checkSize(value);
            BoundedAvroDecoder in = new BoundedAvroDecoder(value, offset);
            if (history.isCurrent(writer)) {
                return mapper.readAvro(in, schema());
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
            return bindJson(value);
        } catch (BadRecordException e) {
            throw e.about(WrapperReader.salvage(value));
        }
    }

    /** No wrapper passes for a record, so a plain record pays nothing for them. */
    private T bindJson(byte[] value) {
        try {
            return mapper.bind(JsonObjectParser.read(value));
        } catch (BadRecordException notPlain) {
            Fields content = WrapperReader.open(value);
            if (content == null) {
                throw notPlain;
            }
            return mapper.bind(content);
        }
    }

    /** A body that fits our schema to its last byte most likely has only its fingerprint wrong. */
    private Fields salvageUnknownVersion(byte[] value) {
        if (value.length <= SchemaVersion.PREFIX_BYTES || value.length > maxBytes) {
            return Fields.record();
        }
        try {
            Fields found = Fields.record();
            AvroRecordParser.read(new BoundedAvroDecoder(value, SchemaVersion.PREFIX_BYTES), schema(), found);
            return found;
        } catch (BadRecordException anotherSchema) {
            return Fields.record();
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

    private void checkSize(byte[] value) {
        if (value.length > maxBytes) {
            throw BadRecordException.tooLarge("The record has " + value.length + " bytes, and the limit is " + maxBytes
                    + ". Split it, or use a range in place of a long list.");
        }
    }

    private byte[] framed(byte[] prefix, SchemaVersion version, T value) {
        AvroOutput out = new AvroOutput();
        out.writeRaw(prefix);
        if (version == history.current()) {
            mapper.writeAvro(value, out, version.writer());
        } else {
            version.writer().append(value, out);
        }
        return out.toByteArray();
    }
}
