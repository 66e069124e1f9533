package io.smoibridge.schemas.wire;

import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Takes typed values from a reply or an event, and ignores the fields that a newer bridge may have added. */
record FieldReader(Fields fields) {
    String text(String name) {
        return required(name, optionalText(name));
    }

    @Nullable
    String optionalText(String name) {
        return optional(name, String.class);
    }

    long number(String name) {
        return required(name, optional(name, Long.class));
    }

    int integer(String name) {
        return required(name, optionalInteger(name));
    }

    @Nullable
    Integer optionalInteger(String name) {
        Long number = optional(name, Long.class);
        if (number == null) {
            return null;
        }
        if (number.longValue() != number.intValue()) {
            throw BadRecordException.invalid("Field '" + name + "' does not fit in 32 bits.");
        }
        return number.intValue();
    }

    boolean flag(String name) {
        return Objects.requireNonNullElse(optional(name, Boolean.class), false);
    }

    Instant instant(String name) {
        return required(name, optionalInstant(name));
    }

    @Nullable
    Instant optionalInstant(String name) {
        Object value = fields.find(name);
        return value == null ? null : InstantParser.read(name, value);
    }

    /** A symbol that this version lacks reads as {@code fallback}, the enum's default in the schema. */
    <E extends Enum<E>> E symbol(String name, E fallback) {
        String symbol = text(name);
        for (E known : fallback.getDeclaringClass().getEnumConstants()) {
            if (known.name().equals(symbol)) {
                return known;
            }
        }
        return fallback;
    }

    FieldReader object(String name) {
        return required(name, optionalObject(name));
    }

    @Nullable
    FieldReader optionalObject(String name) {
        Fields object = optional(name, Fields.class);
        return object == null ? null : new FieldReader(object);
    }

    <V> List<V> objects(String name, Function<FieldReader, V> bind) {
        List<V> bound = new ArrayList<>();
        List<?> items = optional(name, List.class);
        if (items != null) {
            for (Object item : items) {
                bound.add(bind.apply(new FieldReader(cast(name, item, Fields.class))));
            }
        }
        return bound;
    }

    Map<String, String> params() {
        return map("params");
    }

    Map<String, String> map(String name) {
        FieldReader map = optionalObject(name);
        return map == null ? new LinkedHashMap<>() : map.strings();
    }

    List<Map<String, String>> rows() {
        return objects("rows", FieldReader::strings);
    }

    private Map<String, String> strings() {
        Map<String, String> map = new LinkedHashMap<>();
        for (int i = 0; i < fields.size(); i++) {
            map.put(fields.name(i), cast(fields.name(i), fields.value(i), String.class));
        }
        return map;
    }

    private <V> @Nullable V optional(String name, Class<V> type) {
        Object value = fields.find(name);
        return value == null ? null : cast(name, value, type);
    }

    private static <V> V cast(String name, @Nullable Object value, Class<V> type) {
        if (value == null || !type.isInstance(value)) {
            throw BadRecordException.invalid("Field " + RequestNames.quote(name) + " cannot hold "
                    + Fields.describe(value) + ". Check that this is the right topic.");
        }
        return type.cast(value);
    }

    private static <V> V required(String name, @Nullable V value) {
        if (value == null) {
            throw BadRecordException.invalid("Field '" + name + "' is missing. Check that this is the right topic.");
        }
        return value;
    }
}
