package io.smoibridge.schemas.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Takes a record out of its {@link Wrapper}, or out of a JSON string. A wrapper within a wrapper stays closed. */
final class WrapperReader {
    private static final String PAYLOAD = "payload";
    private static final String DATA = "data";
    private static final String DATA_BASE64 = "data_base64";

    private WrapperReader() {}

    /** Null if the value is not wrapped. */
    static @Nullable Fields open(byte[] value) {
        return switch (Wrapper.of(value).kind()) {
            case CONNECT -> openEnvelope(JsonObjectParser.read(value));
            case CLOUD_EVENT -> openEvent(JsonObjectParser.read(value));
            case JSON_SCHEMA -> JsonObjectParser.read(withoutPrefix(value));
            case NONE -> {
                String quoted = JsonObjectParser.quotedObject(value);
                yield quoted == null ? null : content("The record's text", quoted);
            }
        };
    }

    /** Finds the id and command of a record that was refused, also within a wrapper that could not be opened. */
    static Fields salvage(byte[] value) {
        if (Wrapper.isFramedJson(value)) {
            return JsonObjectParser.salvage(withoutPrefix(value));
        }
        Fields found = JsonObjectParser.salvage(value);
        if (found.size() > 0) {
            return found;
        }
        Fields outline = JsonObjectParser.outline(value);
        for (String name : List.of(PAYLOAD, DATA)) {
            if (outline.find(name) != null) {
                return salvageContent(outline.find(name));
            }
        }
        byte[] decoded = decode(outline.find(DATA_BASE64));
        return decoded != null
                ? JsonObjectParser.salvage(decoded)
                : salvageContent(JsonObjectParser.quotedObject(value));
    }

    private static Fields salvageContent(@Nullable Object content) {
        if (content instanceof String text && RequestNames.isWellFormed(text)) {
            return JsonObjectParser.salvage(text.getBytes(UTF_8));
        }
        return content instanceof Fields fields ? fields : Fields.object();
    }

    private static Fields openEnvelope(Fields envelope) {
        return content("The envelope's 'payload'", ConnectTypes.apply(envelope.find("schema"), envelope.find(PAYLOAD)));
    }

    private static Fields openEvent(Fields event) {
        if (event.count(DATA) + event.count(DATA_BASE64) != 1) {
            throw BadRecordException.malformed(
                    "The CloudEvent needs exactly one 'data' or 'data_base64'. Put the request there, as JSON.");
        }
        if (event.count(DATA) == 1) {
            return content("The CloudEvent's 'data'", event.find(DATA));
        }
        byte[] decoded = decode(event.find(DATA_BASE64));
        if (decoded == null) {
            throw BadRecordException.malformed(
                    "The CloudEvent's 'data_base64' is not Base64. Put the request in 'data', as JSON.");
        }
        return JsonObjectParser.read(decoded);
    }

    private static Fields content(String place, @Nullable Object content) {
        if (content instanceof Fields fields) {
            return fields;
        }
        // Encoding would turn half a surrogate pair into a question mark, and so change the request.
        if (content instanceof String text && RequestNames.isWellFormed(text)) {
            return JsonObjectParser.read(text.getBytes(UTF_8));
        }
        String what = content instanceof String ? "text with half a surrogate pair" : Fields.describe(content);
        throw BadRecordException.malformed(place + " is " + what + ". Give a JSON object, or a string that holds one.");
    }

    private static byte @Nullable [] decode(@Nullable Object base64) {
        try {
            return base64 instanceof String text ? Base64.getDecoder().decode(text) : null;
        } catch (IllegalArgumentException notBase64) {
            return null;
        }
    }

    private static byte[] withoutPrefix(byte[] value) {
        return Arrays.copyOfRange(value, Wire.REGISTRY_PREFIX, value.length);
    }
}
