package io.smoibridge.schemas.wire;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A JSON object, Avro record or Avro map as it was written, duplicates included, so that one set of rules judges every
 * format. A value is null, a String, Long, Boolean, Instant or List, more Fields, or {@link Unusable}. Owned by the
 * thread that reads the record.
 */
final class Fields {
    /** A value that is well encoded but that no field takes. It is refused only if something asks for it. */
    enum Unusable {
        FRACTION("a number with a fraction or an exponent, which is never rounded"),
        OVERFLOW("a number that does not fit in 64 bits"),
        FLOAT("an Avro float or double, which may have lost digits"),
        BINARY("bytes or a decimal"),
        LOCAL_TIME("a date or time without a zone");

        final String description;

        Unusable(String description) {
            this.description = description;
        }
    }

    private final List<@Nullable Object> namesAndValues = new ArrayList<>();
    private final boolean fromSchema;

    private Fields(boolean fromSchema) {
        this.fromSchema = fromSchema;
    }

    /** For names that the sender chose record by record: a JSON object or an Avro map. */
    static Fields object() {
        return new Fields(false);
    }

    /** For an Avro record, which has to carry every field of its schema, used or not. */
    static Fields record() {
        return new Fields(true);
    }

    Fields add(String name, @Nullable Object value) {
        namesAndValues.add(name);
        namesAndValues.add(value);
        return this;
    }

    int size() {
        return namesAndValues.size() / 2;
    }

    String name(int index) {
        return (String) Objects.requireNonNull(namesAndValues.get(2 * index));
    }

    @Nullable
    Object value(int index) {
        return namesAndValues.get(2 * index + 1);
    }

    /** Whether the field is there only because a newer schema has it. */
    boolean isUnused(int index) {
        return fromSchema && value(index) == null;
    }

    /** The first value under this name, in any case. */
    @Nullable
    Object find(String name) {
        for (int i = 0; i < size(); i++) {
            if (name.equalsIgnoreCase(name(i))) {
                return value(i);
            }
        }
        return null;
    }

    /** How often this name is given, in any case. */
    int count(String name) {
        int count = 0;
        for (int i = 0; i < size(); i++) {
            count += name.equalsIgnoreCase(name(i)) ? 1 : 0;
        }
        return count;
    }

    /** Says what kind of thing a value is, without showing it. */
    static String describe(@Nullable Object value) {
        if (value == null) {
            return "null";
        } else if (value instanceof Unusable unusable) {
            return unusable.description;
        } else if (value instanceof String) {
            return "a string";
        } else if (value instanceof Long) {
            return "a number";
        } else if (value instanceof Boolean) {
            return "a boolean";
        } else if (value instanceof Instant) {
            return "a timestamp";
        }
        return value instanceof List ? "a list" : "an object";
    }
}
