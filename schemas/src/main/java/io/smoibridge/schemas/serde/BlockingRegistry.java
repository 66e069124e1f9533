package io.smoibridge.schemas.serde;

import io.smoibridge.schemas.registry.RegistrySettings;
import io.smoibridge.schemas.registry.SchemaRegistry;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.function.Function;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.SerializationException;
import org.jspecify.annotations.Nullable;

/**
 * A registry client as Kafka's serdes need it: blocking, and failing with Kafka's exceptions. Thread-safe. It opens on
 * first use and again after a close, because frameworks share one serde among clients that each close it.
 */
final class BlockingRegistry {
    private @Nullable RegistrySettings settings;
    private @Nullable SchemaRegistry client;

    private volatile List<String> unsupported = List.of();

    synchronized void configure(SerdeConfig config) {
        close();
        this.settings = config.registry();
        this.unsupported = config.unsupported();
    }

    <V> V call(Function<SchemaRegistry, CompletableFuture<V>> call) {
        try {
            return call.apply(client()).get();
        } catch (ExecutionException e) {
            Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
            String hint = unsupported.isEmpty()
                    ? ""
                    : " These properties are set, but this serde does not support them: "
                            + String.join(", ", unsupported) + ".";
            throw new SerializationException(cause.getMessage() + hint, cause);
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
    }

    synchronized void close() {
        if (client != null) {
            client.close();
            client = null;
        }
    }

    private synchronized SchemaRegistry client() {
        if (client == null) {
            if (settings == null) {
                throw new SerializationException(
                        "The registry format needs a schema registry. Set " + SerdeConfig.URL + ".");
            }
            client = new SchemaRegistry(settings);
        }
        return client;
    }
}
