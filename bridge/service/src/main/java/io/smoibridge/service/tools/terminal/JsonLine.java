package io.smoibridge.service.tools.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import io.smoibridge.schemas.wire.Wire;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Writes one JSON object, which {@link Terminal#json} prints on one line. */
public final class JsonLine {
    /** Writes the object's fields. */
    public interface Fields {
        void writeTo(JsonGenerator json) throws IOException;
    }

    private static final JsonFactory JSON = new JsonFactory();

    private JsonLine() {}

    public static byte[] of(Fields fields) {
        StringWriter text = new StringWriter();
        try (JsonGenerator json = JSON.createGenerator(text)) {
            json.writeStartObject();
            fields.writeTo(json);
            json.writeEndObject();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString().getBytes(UTF_8);
    }

    public static void writeTime(JsonGenerator json, String name, @Nullable Instant time) throws IOException {
        json.writeStringField(name, time == null ? null : time.toString());
    }

    /** Nests a record as its topic has it in JSON. */
    public static <T> void writeRecord(JsonGenerator json, String name, Wire<T> wire, @Nullable T value)
            throws IOException {
        json.writeFieldName(name);
        json.writeRawValue(value == null ? "null" : new String(wire.json(value), UTF_8));
    }
}
