package io.smoibridge.schemas.serde;

import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.wire.Format;
import io.smoibridge.schemas.wire.Wire;
import java.util.Map;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.serialization.Serializer;
import org.jspecify.annotations.Nullable;

/**
 * Writes requests in the format that the producer's property {@code smoi.format} names: {@code json} (the default),
 * {@code avro}, or {@code registry}, which also needs {@code schema.registry.url}. Thread-safe.
 */
public final class RequestSerializer implements Serializer<Request> {
    private final BlockingRegistry registry = new BlockingRegistry();
    private volatile Format format;

    public RequestSerializer() {
        this(Format.JSON);
    }

    /** Writes {@code format}, unless a property says otherwise. */
    public RequestSerializer(Format format) {
        this.format = format;
    }

    @Override
    public void configure(Map<String, ?> properties, boolean isKey) {
        SerdeConfig config = new SerdeConfig(properties);
        format = config.format(format);
        if (format == Format.REGISTRY) {
            if (config.registry() == null) {
                throw new ConfigException("The registry format needs a schema registry. Set " + SerdeConfig.URL + ".");
            }
            registry.configure(config);
        }
    }

    @Override
    public byte @Nullable [] serialize(String topic, @Nullable Request request) {
        if (request == null) {
            return null;
        }
        try {
            return switch (format) {
                case JSON -> Wire.REQUEST.json(request);
                case AVRO -> Wire.REQUEST.avro(request);
                case REGISTRY ->
                    Wire.REQUEST.registry(request, registry.call(client -> client.idOf(topic, Wire.REQUEST)));
            };
        } catch (IllegalArgumentException e) {
            throw new SerializationException(e.getMessage(), e);
        }
    }

    @Override
    public void close() {
        registry.close();
    }
}
