package io.smoibridge.schemas.serde;

import io.smoibridge.schemas.wire.BadRecordException;
import io.smoibridge.schemas.wire.Format;
import io.smoibridge.schemas.wire.Wire;
import java.util.Map;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Deserializer;
import org.jspecify.annotations.Nullable;

/** Reads whichever format a record has. Only the registry format needs a property: {@code schema.registry.url}. */
public abstract sealed class WireDeserializer<T> implements Deserializer<T>
        permits ReplyDeserializer, NotificationDeserializer, DoubtDeserializer, JournalEntryDeserializer {
    private final Wire<T> wire;
    private final BlockingRegistry registry = new BlockingRegistry();

    WireDeserializer(Wire<T> wire) {
        this.wire = wire;
    }

    @Override
    public void configure(Map<String, ?> properties, boolean isKey) {
        registry.configure(new SerdeConfig(properties));
    }

    @Override
    public @Nullable T deserialize(String topic, byte @Nullable [] value) {
        return deserialize(topic, new RecordHeaders(), value);
    }

    @Override
    public @Nullable T deserialize(String topic, Headers headers, byte @Nullable [] value) {
        if (value == null) {
            return null;
        }
        if (Format.detect(value, headers) == Format.REGISTRY) {
            return registry.call(client -> client.read(wire, topic, value, headers));
        }
        try {
            return wire.read(value);
        } catch (BadRecordException e) {
            throw new SerializationException(e.getMessage(), e);
        }
    }

    @Override
    public void close() {
        registry.close();
    }
}
