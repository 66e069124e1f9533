package io.smoibridge.schemas.wire;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes the shapes that several records share. A collection that was never set is written as empty. */
final class JsonOutput {
    private JsonOutput() {}

    static void writeInteger(JsonGenerator json, String name, @Nullable Integer number) throws IOException {
        if (number == null) {
            json.writeNullField(name);
        } else {
            json.writeNumberField(name, number.intValue());
        }
    }

    /** Cuts to milliseconds, as Avro does, so that every format tells the same time. */
    static void writeInstant(JsonGenerator json, String name, @Nullable Instant instant) throws IOException {
        json.writeStringField(
                name,
                instant == null ? null : instant.truncatedTo(ChronoUnit.MILLIS).toString());
    }

    static void writeParams(JsonGenerator json, @Nullable Map<String, String> params) throws IOException {
        writeMap(json, "params", params);
    }

    static void writeMap(JsonGenerator json, String name, @Nullable Map<String, String> map) throws IOException {
        json.writeFieldName(name);
        writeStrings(json, map == null ? Map.of() : map);
    }

    static void writeRows(JsonGenerator json, @Nullable List<Map<String, String>> rows) throws IOException {
        json.writeArrayFieldStart("rows");
        if (rows != null) {
            for (Map<String, String> row : rows) {
                writeStrings(json, row);
            }
        }
        json.writeEndArray();
    }

    private static void writeStrings(JsonGenerator json, Map<String, String> map) throws IOException {
        json.writeStartObject();
        for (Map.Entry<String, String> entry : map.entrySet()) {
            json.writeStringField(entry.getKey(), entry.getValue());
        }
        json.writeEndObject();
    }
}
