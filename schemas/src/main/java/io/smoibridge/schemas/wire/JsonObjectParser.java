package io.smoibridge.schemas.wire;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonStreamContext;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import io.smoibridge.schemas.wire.Fields.Unusable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads a JSON object into {@link Fields}. Jackson's messages quote the input, so none is passed on. */
final class JsonObjectParser {
    private static final int MAX_SALVAGED_BYTES = 1024 * 1024;
    private static final char REPLACEMENT = 0xFFFD;

    private JsonObjectParser() {}

    static Fields read(byte[] value) {
        try (JsonParser json = JsonParsers.open(value)) {
            return readDocument(json, value);
        } catch (IOException e) {
            throw BadRecordException.malformed("The record could not be read as JSON. Send one JSON object in UTF-8.");
        }
    }

    /** Finds the id and command of a record that was refused, as far as its text allows. */
    static Fields salvage(byte[] value) {
        Fields outline = outline(value);
        Fields found = Fields.object();
        for (int i = 0; i < outline.size(); i++) {
            String name = outline.name(i);
            boolean wanted = name.equalsIgnoreCase("requestId") || name.equalsIgnoreCase("command");
            if (wanted && outline.value(i) instanceof String text) {
                found.add(name, text);
            }
        }
        return found;
    }

    /** The names of an object and of the objects directly in it, as far as its text allows. Scalars come as text. */
    static Fields outline(byte[] value) {
        Fields found = Fields.object();
        try (JsonParser json = JsonParsers.openLeniently(value, MAX_SALVAGED_BYTES)) {
            json.nextToken();
            outline(json, found, true);
            return found;
        } catch (IOException endOfWhatMakesSense) {
            return found;
        }
    }

    private static void outline(JsonParser json, Fields found, boolean descend) throws IOException {
        for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
            JsonToken token = json.nextToken();
            if (token == JsonToken.START_OBJECT && descend) {
                Fields inner = Fields.object();
                found.add(name, inner);
                outline(json, inner, false);
            } else {
                found.add(name, scalarText(json));
                json.skipChildren();
            }
        }
    }

    private static @Nullable String scalarText(JsonParser json) throws IOException {
        JsonToken token = json.currentToken();
        boolean usable = token.isScalarValue()
                && token != JsonToken.VALUE_NULL
                && json.getText().indexOf(REPLACEMENT) < 0;
        return usable ? json.getText() : null;
    }

    /** The text of a value that is one JSON string with an object in it, as when JSON is serialized twice; or null. */
    static @Nullable String quotedObject(byte[] value) {
        if (value.length == 0 || value.length > MAX_SALVAGED_BYTES || value[0] != '"') {
            return null;
        }
        try (JsonParser json = JsonParsers.open(value)) {
            String text = json.nextToken() == JsonToken.VALUE_STRING ? json.getText() : "";
            return text.stripLeading().startsWith("{") && json.nextToken() == null ? text : null;
        } catch (IOException | BadRecordException notOneString) {
            return null;
        }
    }

    private static Fields readDocument(JsonParser json, byte[] value) throws IOException {
        try {
            JsonToken first = json.nextToken();
            if (first != JsonToken.START_OBJECT) {
                throw BadRecordException.malformed(
                        (first == null ? "The record is empty." : "The record is JSON, but not an object.")
                                + " Send one JSON object in each record.");
            }
            Fields record = readObject(json, 1);
            if (json.nextToken() != null) {
                throw BadRecordException.malformed(
                        "The JSON object has trailing content. Send one object in each record.");
            }
            return record;
        } catch (StreamConstraintsException e) {
            throw BadRecordException.tooLarge(
                    "A name or number in the JSON is far too long" + place(json) + ". Shorten it.");
        } catch (JsonProcessingException e) {
            String hint = JsonParsers.looksPasted(value)
                    ? ", and has curly quotes or no-break spaces, as pasted text may"
                    : "";
            throw BadRecordException.malformed(
                    "The record is not valid JSON" + place(json) + hint
                            + ". Send one whole object, with double quotes around names and text, no comments or trailing commas, and no separators or leading zeros in numbers.");
        }
    }

    private static String place(JsonParser json) {
        JsonLocation location = json.currentLocation();
        String place = " at line " + location.getLineNr() + ", column " + location.getColumnNr();
        for (JsonStreamContext context = json.getParsingContext(); context != null; context = context.getParent()) {
            if (context.getCurrentName() != null) {
                return place + ", near " + RequestNames.quote(context.getCurrentName());
            }
        }
        return place;
    }

    private static Fields readObject(JsonParser json, int depth) throws IOException {
        Fields object = Fields.object();
        for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
            json.nextToken();
            object.add(name, readValue(json, depth));
        }
        return object;
    }

    private static List<@Nullable Object> readArray(JsonParser json, int depth) throws IOException {
        List<@Nullable Object> items = new ArrayList<>();
        while (json.nextToken() != JsonToken.END_ARRAY) {
            items.add(readValue(json, depth));
        }
        return items;
    }

    private static @Nullable Object readValue(JsonParser json, int depth) throws IOException {
        JsonToken token = json.currentToken();
        if (token.isStructStart() && depth >= RequestLimits.MAX_DEPTH) {
            throw BadRecordException.tooDeep();
        }
        return switch (token) {
            case START_OBJECT -> readObject(json, depth + 1);
            case START_ARRAY -> readArray(json, depth + 1);
            case VALUE_STRING -> json.getText();
            case VALUE_NUMBER_INT ->
                json.getNumberType() == JsonParser.NumberType.BIG_INTEGER ? Unusable.OVERFLOW : json.getLongValue();
            case VALUE_NUMBER_FLOAT -> Unusable.FRACTION;
            case VALUE_TRUE, VALUE_FALSE -> json.getBooleanValue();
            default -> null;
        };
    }
}
