package io.smoibridge.tests.callers;

import io.smoibridge.harness.stack.Requests;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.connect.data.Decimal;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.SchemaBuilder;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.data.Timestamp;
import org.apache.kafka.connect.json.JsonConverter;

/** Kafka Connect's converters for keys and values, on their defaults. */
final class ConnectWorker implements AutoCloseable {
    private static final String TOPIC = "any";

    private final JsonConverter keys = new JsonConverter();
    private final JsonConverter values = new JsonConverter();

    ConnectWorker() {
        keys.configure(Map.of(), true);
        values.configure(Map.of(), false);
    }

    byte[] key(String key) {
        return keys.fromConnectData(TOPIC, Schema.STRING_SCHEMA, key);
    }

    /** A row as a source connector gives it. The amount is an Integer or a BigDecimal. */
    byte[] topUp(String id, String msisdn, Number amount) {
        Schema params = SchemaBuilder.struct()
                .field("MSISDN", Schema.STRING_SCHEMA)
                .field("INCRMENT", amount instanceof BigDecimal ? Decimal.schema(0) : Schema.INT32_SCHEMA)
                .field("COMMENT", Schema.OPTIONAL_STRING_SCHEMA);
        Schema request = SchemaBuilder.struct()
                .field("requestId", Schema.STRING_SCHEMA)
                .field("command", Schema.STRING_SCHEMA)
                .field("params", params)
                .field("deadline", Timestamp.SCHEMA)
                .field("unusedColumn", Schema.OPTIONAL_STRING_SCHEMA);
        Struct row = new Struct(request)
                .put("requestId", id)
                .put("command", Requests.TOP_UP)
                .put(
                        "params",
                        new Struct(params)
                                .put("MSISDN", msisdn)
                                .put("INCRMENT", amount)
                                .put("COMMENT", id))
                .put("deadline", Date.from(Instant.now().plus(Duration.ofHours(1))));
        return values.fromConnectData(TOPIC, request, row);
    }

    /** An outbox table holds the request as text. */
    byte[] outbox(String json) {
        return values.fromConnectData(TOPIC, Schema.OPTIONAL_STRING_SCHEMA, json);
    }

    Object readKey(ConsumerRecord<byte[], byte[]> record) {
        return keys.toConnectData(TOPIC, record.key()).value();
    }

    Map<Object, Object> readValue(ConsumerRecord<byte[], byte[]> record) {
        return new HashMap<>(
                (Map<?, ?>) values.toConnectData(TOPIC, record.value()).value());
    }

    @Override
    public void close() {
        keys.close();
        values.close();
    }
}
