package io.smoibridge.schemas.wire;

import com.fasterxml.jackson.core.JsonGenerator;
import io.smoibridge.schemas.Range;
import io.smoibridge.schemas.Request;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

final class RequestMapper implements RecordMapper<Request> {
    // A parameter is a union of null, string, long, Range and array. A list's item has only the middle three, and a
    // range's end only string and long, in the same order; so each is its parameter's branch, less one.
    private static final int NULL = 0;
    private static final int STRING = 1;
    private static final int LONG = 2;
    private static final int RANGE = 3;
    private static final int ARRAY = 4;

    @Override
    public Request bind(Fields fields) {
        return RequestValidator.bind(fields);
    }

    @Override
    public Request readAvro(BoundedAvroDecoder in, Schema current) {
        String id = in.readString();
        String command = in.readString();
        Fields params = Fields.object();
        for (int count = in.readBlock(); count > 0; count = in.readBlock()) {
            for (int i = 0; i < count; i++) {
                String name = in.readString();
                int branch = in.readIndex(ARRAY + 1);
                params.add(name, branch == NULL ? null : readValue(in, branch));
            }
        }
        Instant deadline = in.readPresent() ? Instant.ofEpochMilli(in.readLong()) : null;
        boolean stream = in.readBoolean();
        in.expectEnd();
        return RequestValidator.bind(id, command, params, deadline, stream);
    }

    private static Object readValue(BoundedAvroDecoder in, int branch) {
        return switch (branch) {
            case STRING -> in.readString();
            case LONG -> in.readLong();
            case RANGE -> Fields.record().add("from", readInner(in, LONG)).add("to", readInner(in, LONG));
            default -> in.readArray(items -> readInner(items, RANGE));
        };
    }

    private static Object readInner(BoundedAvroDecoder in, int lastBranch) {
        return readValue(in, in.readIndex(lastBranch) + 1);
    }

    @Override
    public void writeAvro(Request request, AvroOutput out, AvroRecordWriter current) {
        checkWritable(request);
        out.writeString(request.getRequestId());
        out.writeString(request.getCommand());
        out.writeMap(request.getParams(), (output, value) -> writeValue(output, value, NULL));
        out.writeOptional(request.getDeadline());
        out.writeBoolean(request.getStream());
    }

    private static void writeValue(AvroOutput out, @Nullable Object value, int firstBranch) {
        if (value instanceof CharSequence text) {
            out.writeLong(STRING - (long) firstBranch);
            out.writeString(text.toString());
        } else if (value instanceof Number number) {
            out.writeLong(LONG - (long) firstBranch);
            out.writeLong(number.longValue());
        } else if (value instanceof Range range) {
            out.writeLong(RANGE - (long) firstBranch);
            writeValue(out, range.getFrom(), STRING);
            writeValue(out, range.getTo(), STRING);
        } else if (value instanceof List<?> items) {
            out.writeLong(ARRAY);
            out.writeArray(items, (output, item) -> writeValue(output, item, STRING));
        } else {
            out.writeLong(NULL);
        }
    }

    @Override
    public void writeJson(Request request, JsonGenerator json) throws IOException {
        checkWritable(request);
        json.writeStringField("requestId", request.getRequestId());
        json.writeStringField("command", request.getCommand());
        json.writeObjectFieldStart("params");
        if (request.getParams() != null) {
            for (Map.Entry<String, Object> param : request.getParams().entrySet()) {
                json.writeFieldName(param.getKey());
                writeValue(json, param.getValue());
            }
        }
        json.writeEndObject();
        if (request.getDeadline() != null) {
            JsonOutput.writeInstant(json, "deadline", request.getDeadline());
        }
        if (request.getStream()) {
            json.writeBooleanField("stream", true);
        }
    }

    private static void writeValue(JsonGenerator json, @Nullable Object value) throws IOException {
        if (value instanceof CharSequence text) {
            json.writeString(text.toString());
        } else if (value instanceof Number number) {
            json.writeNumber(number.longValue());
        } else if (value instanceof Range range) {
            json.writeStartObject();
            json.writeFieldName("from");
            writeValue(json, range.getFrom());
            json.writeFieldName("to");
            writeValue(json, range.getTo());
            json.writeEndObject();
        } else if (value instanceof List<?> items) {
            json.writeStartArray();
            for (Object item : items) {
                writeValue(json, item);
            }
            json.writeEndArray();
        } else {
            json.writeNull();
        }
    }

    /** The generated class takes any Object, and a Double must not be cut to a long on its way out. */
    private static void checkWritable(Request request) {
        if (request.getRequestId() == null || request.getCommand() == null) {
            throw new IllegalArgumentException("A request needs a requestId and a command.");
        }
        if (request.getParams() != null) {
            request.getParams().forEach(RequestMapper::checkWritable);
        }
    }

    private static void checkWritable(String name, @Nullable Object value) {
        boolean writable = value instanceof List<?> items
                ? items.stream().allMatch(RequestMapper::isItem)
                : value == null || isItem(value);
        if (!writable) {
            throw new IllegalArgumentException("Parameter " + RequestNames.quote(name)
                    + " must be a String, a Long, an Integer, a Range of those, or a List of them.");
        }
    }

    private static boolean isItem(@Nullable Object value) {
        return value instanceof Range range ? isScalar(range.getFrom()) && isScalar(range.getTo()) : isScalar(value);
    }

    private static boolean isScalar(@Nullable Object value) {
        return value instanceof CharSequence || value instanceof Long || value instanceof Integer;
    }
}
