package io.smoibridge.schemas.wire;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a framework has put around a record's JSON. {@link Wire#read(byte[])} opens it, and whoever answers the record
 * needs to know it too. A value counts as wrapped only if it could not be meant as a plain record.
 *
 * @param eventId a CloudEvent's {@code id}, where it has one
 */
public record Wrapper(Kind kind, @Nullable String eventId) {
    public enum Kind {
        NONE,
        /** Kafka Connect's envelope: an object of {@code schema} and {@code payload}, and nothing else. */
        CONNECT,
        /** A CloudEvent in structured mode: an object with {@code specversion}, and no field of a request. */
        CLOUD_EVENT,
        /** As Confluent's JSON Schema serializers write: {@code 00}, a 4-byte schema id, and a JSON object. */
        JSON_SCHEMA
    }

    private static final Wrapper NONE = new Wrapper(Kind.NONE, null);
    private static final List<String> OWN_FIELDS = RequestValidator.FIELDS;

    /** A plain request is known by its first name, so it is not parsed here. */
    public static Wrapper of(byte @Nullable [] value) {
        if (value == null) {
            return NONE;
        }
        int start = skipBlanks(value, 0);
        if (!has(value, start, '{')) {
            return isFramedJson(value) ? new Wrapper(Kind.JSON_SCHEMA, null) : NONE;
        }
        return isOwnField(value, skipBlanks(value, start + 1)) ? NONE : of(JsonObjectParser.outline(value));
    }

    private static Wrapper of(Fields outline) {
        if (outline.size() == 2 && outline.count("schema") == 1 && outline.count("payload") == 1) {
            return new Wrapper(Kind.CONNECT, null);
        }
        if (outline.find("specversion") != null && OWN_FIELDS.stream().allMatch(own -> outline.count(own) == 0)) {
            return new Wrapper(Kind.CLOUD_EVENT, outline.find("id") instanceof String id ? id : null);
        }
        return NONE;
    }

    /** As Avro, the braces would be the numbers -62 and -63, which neither a length nor a union's branch can be. */
    static boolean isFramedJson(byte[] value) {
        if (!has(value, 0, 0) || !has(value, Wire.REGISTRY_PREFIX, '{')) {
            return false;
        }
        int first = skipBlanks(value, Wire.REGISTRY_PREFIX + 1);
        int last = value.length - 1;
        while (isBlank(value[last])) {
            last--;
        }
        return value[last] == '}' && (first == last || has(value, first, '"'));
    }

    private static boolean isOwnField(byte[] value, int quote) {
        for (int field = 0; field < OWN_FIELDS.size(); field++) {
            String name = OWN_FIELDS.get(field);
            int i = 0;
            while (i < name.length() && hasLetter(value, quote + 1 + i, name.charAt(i))) {
                i++;
            }
            if (i == name.length() && has(value, quote + 1 + i, '"')) {
                return true;
            }
        }
        return false;
    }

    private static int skipBlanks(byte[] value, int from) {
        int i = from;
        while (i < value.length && isBlank(value[i])) {
            i++;
        }
        return i;
    }

    private static boolean isBlank(byte b) {
        return b == ' ' || b == '\n' || b == '\r' || b == '\t';
    }

    private static boolean has(byte[] value, int index, int expected) {
        return index < value.length && value[index] == expected;
    }

    /** In either case. */
    private static boolean hasLetter(byte[] value, int index, char letter) {
        return index < value.length && (value[index] | ' ') == (letter | ' ');
    }
}
