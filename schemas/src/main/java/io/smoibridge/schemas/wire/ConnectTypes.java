package io.smoibridge.schemas.wire;

import io.smoibridge.schemas.wire.Fields.Unusable;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads the payload of Kafka Connect's envelope in the light of its schema. Connect writes a decimal in Base64 and a date
 * as a count of days. Taken for plain text or a plain number, either would reach the SMP as another value.
 */
final class ConnectTypes {
    private static final String CONNECT = "org.apache.kafka.connect.data.";
    private static final String DEBEZIUM_TIME = "io.debezium.time.";

    private ConnectTypes() {}

    /** The value with the types that the same data would have in Avro. What the schema does not cover stays as it is. */
    static @Nullable Object apply(@Nullable Object schema, @Nullable Object value) {
        if (!(schema instanceof Fields type)) {
            return value;
        } else if (value instanceof Fields object) {
            return object(type, object);
        } else if (value instanceof List<?> items) {
            return items.stream().map(item -> apply(type.find("items"), item)).toList();
        } else if (value instanceof String && "bytes".equals(type.find("type"))) {
            return Unusable.BINARY;
        }
        return value instanceof Long number && type.find("name") instanceof String name ? number(name, number) : value;
    }

    private static Fields object(Fields type, Fields object) {
        Map<String, Fields> declared = new HashMap<>();
        if (type.find("fields") instanceof List<?> fields) {
            for (Object each : fields) {
                if (each instanceof Fields field && field.find("field") instanceof String name) {
                    declared.put(name, field);
                }
            }
        }
        Fields typed = declared.isEmpty() ? Fields.object() : Fields.record();
        Object mapValues = type.find("values");
        for (int i = 0; i < object.size(); i++) {
            String name = object.name(i);
            typed.add(name, apply(declared.isEmpty() ? mapValues : declared.get(name), object.value(i)));
        }
        return typed;
    }

    private static Object number(String logicalType, long number) {
        if (logicalType.equals(CONNECT + "Timestamp")) {
            return Instant.ofEpochMilli(number);
        }
        boolean local = logicalType.equals(CONNECT + "Date")
                || logicalType.equals(CONNECT + "Time")
                || logicalType.startsWith(DEBEZIUM_TIME);
        return local ? Unusable.LOCAL_TIME : number;
    }
}
