package io.smoibridge.service.kafka;

import static java.util.Objects.requireNonNull;

import io.smoibridge.schemas.registry.RegistrySettings;
import io.smoibridge.schemas.registry.RegistryUnavailableException;
import io.smoibridge.schemas.registry.SchemaNotRegisteredException;
import io.smoibridge.schemas.registry.SchemaRegistry;
import io.smoibridge.schemas.wire.BadRecordException;
import io.smoibridge.schemas.wire.Format;
import io.smoibridge.schemas.wire.Wire;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;

/** Reads records in every format, and picks the encoding to write one in. It asks the schema registry where it must. */
public final class RecordFormats implements AutoCloseable {

    private static final Mono<Encoding> JSON = Mono.just(Encoding.JSON);
    private static final Mono<Encoding> AVRO = Mono.just(new Encoding(Format.AVRO, 0));
    private final @Nullable SchemaRegistry registry;
    private final @Nullable RegistryWait wait;

    private RecordFormats(@Nullable RegistrySettings settings, @Nullable Scheduler loop) {
        this.registry = settings == null ? null : new SchemaRegistry(settings);
        this.wait = loop == null ? null : new RegistryWait(loop);
    }

    /** Waits out any outage of the registry, and signals on that scheduler. */
    public static RecordFormats waiting(@Nullable RegistrySettings settings, Scheduler loop) {
        return new RecordFormats(settings, loop);
    }

    /** Fails with {@link RegistryUnavailableException} while the registry is away. */
    public static RecordFormats failingFast(@Nullable RegistrySettings settings) {
        return new RecordFormats(settings, null);
    }

    /** Tells the format from the record itself. Fails with {@link BadRecordException} if it can never be read. */
    public <T> Mono<T> read(Wire<T> wire, ConsumerRecord<byte[], byte[]> record) {
        if (Format.detect(record.value(), record.headers()) != Format.REGISTRY) {
            try {
                return Mono.just(wire.read(record.value()));
            } catch (BadRecordException e) {
                return Mono.error(e);
            }
        }
        if (registry == null) {
            return Mono.error(
                    new BadRecordException(
                            BadRecordException.Code.MALFORMED,
                            "The record is framed for a schema registry, and the bridge has none. Set schema-registry.url, or send JSON in UTF-8 or an Avro single object."));
        }
        return ask(() -> registry.read(wire, record.topic(), record.value(), record.headers()));
    }

    /** As {@link #read}, for a thread that may block. */
    public <T> T readNow(Wire<T> wire, ConsumerRecord<byte[], byte[]> record) {
        return requireNonNull(read(wire, record).block());
    }

    /** With no registry, what asks for its framing is written as JSON. Fails with {@link SchemaNotRegisteredException}. */
    public Mono<Encoding> encoding(Format format, String topic, Wire<?> wire) {
        if (format == Format.REGISTRY && registry != null) {
            return ask(() -> registry.idOf(topic, wire)).map(id -> new Encoding(format, id));
        }
        return format == Format.AVRO ? AVRO : JSON;
    }

    /** As {@link #encoding}, for a thread that may block. */
    public Encoding encodingNow(Format format, String topic, Wire<?> wire) {
        return requireNonNull(encoding(format, topic, wire).block());
    }

    /** Empty with no registry. Fails with {@link SchemaNotRegisteredException}. */
    public Mono<Integer> jsonSchemaId(String topic, Wire<?> wire) {
        return registry == null ? Mono.empty() : ask(() -> registry.jsonSchemaIdOf(topic, wire));
    }

    public Optional<String> problem() {
        return wait == null ? Optional.empty() : wait.problem();
    }

    @Override
    public void close() {
        if (registry != null) {
            registry.close();
        }
    }

    private <T> Mono<T> ask(Supplier<CompletableFuture<T>> question) {
        return wait == null ? Mono.fromFuture(question, true) : wait.untilAnswered(question);
    }
}
