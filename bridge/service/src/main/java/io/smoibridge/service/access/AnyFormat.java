package io.smoibridge.service.access;

import io.smoibridge.schemas.registry.RegistrySettings;
import io.smoibridge.schemas.registry.SchemaRegistry;
import io.smoibridge.schemas.wire.BadRecordException;
import io.smoibridge.schemas.wire.Format;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.terminal.ToolException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** Reads and writes records in every format, and blocks on the schema registry where one needs it. */
public final class AnyFormat implements AutoCloseable {
    private final @Nullable SchemaRegistry registry;

    public AnyFormat(@Nullable RegistrySettings settings) {
        registry = settings == null ? null : new SchemaRegistry(settings);
    }

    /**
     * Tells the format from the record itself.
     *
     * @throws BadRecordException if the record can never be read
     * @throws ToolException if the registry is away
     */
    public <T> T read(Wire<T> wire, ConsumerRecord<byte[], byte[]> record) {
        return Format.detect(record.value(), record.headers()) == Format.REGISTRY
                ? await(registry().read(wire, record.value(), record.headers()))
                : wire.read(record.value());
    }

    public <T> byte[] write(Wire<T> wire, T value, Format format, String topic) {
        return switch (format) {
            case JSON -> wire.json(value);
            case AVRO -> wire.avro(value);
            case REGISTRY -> wire.registry(value, await(registry().idOf(topic, wire)));
        };
    }

    @Override
    public void close() {
        if (registry != null) {
            registry.close();
        }
    }

    private SchemaRegistry registry() {
        if (registry == null) {
            throw new BadRecordException(
                    BadRecordException.Code.MALFORMED, "The record is framed for a registry. Set schema-registry.url.");
        }
        return registry;
    }

    private static <T> T await(CompletableFuture<T> answer) {
        try {
            return answer.join();
        } catch (CompletionException e) {
            Throwable cause = e.getCause() == null ? e : e.getCause();
            throw cause instanceof BadRecordException bad
                    ? bad
                    : new ToolException(String.valueOf(cause.getMessage()), cause);
        }
    }
}
