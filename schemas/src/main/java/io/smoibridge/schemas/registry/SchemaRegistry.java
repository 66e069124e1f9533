package io.smoibridge.schemas.registry;

import io.smoibridge.schemas.wire.BadRecordException;
import io.smoibridge.schemas.wire.Wire;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.apache.avro.Schema;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/**
 * A client for a Confluent-compatible schema registry. Thread-safe, and no call blocks: a future is already complete
 * when the answer is cached, and otherwise completes on one of the client's own threads.
 */
public final class SchemaRegistry implements AutoCloseable {
    static final int MAX_FETCHES = 4;
    static final int MAX_WAITING_FETCHES = 1024;
    private static final Duration TIMEOUT = Duration.ofSeconds(10);

    private final RegistryHttp http;
    private final boolean register;
    private final LookupCache<Schema> schemas;
    private final LookupCache<Integer> ids;
    private final ThreadPoolExecutor fetchers = new ThreadPoolExecutor(
            MAX_FETCHES,
            MAX_FETCHES,
            1,
            TimeUnit.MINUTES,
            new ArrayBlockingQueue<>(MAX_WAITING_FETCHES),
            SchemaRegistry::newThread);

    public SchemaRegistry(RegistrySettings settings) {
        this(settings, TIMEOUT, System::nanoTime);
    }

    SchemaRegistry(RegistrySettings settings, Duration timeout, LongSupplier nanoClock) {
        this.http = new RegistryHttp(settings, timeout);
        this.register = settings.register();
        this.schemas = new LookupCache<>(nanoClock);
        this.ids = new LookupCache<>(nanoClock);
        fetchers.allowCoreThreadTimeOut(true);
    }

    /**
     * Reads a record whose prefix or header names its schema. Fails with {@link BadRecordException} or
     * {@link RegistryUnavailableException}.
     */
    public <T> CompletableFuture<T> read(Wire<T> wire, byte[] value, Headers headers) {
        return read(wire, null, value, headers);
    }

    /** The same for a record of a known topic, whose schema may then be in any of the registry's contexts. */
    public <T> CompletableFuture<T> read(Wire<T> wire, @Nullable String topic, byte[] value, Headers headers) {
        SchemaPointer pointer;
        try {
            SchemaPointer named = SchemaPointer.of(value, headers);
            pointer = topic == null ? named : named.under(topic + "-value");
        } catch (BadRecordException e) {
            return CompletableFuture.failedFuture(e);
        }
        return schemas.get(pointer.path(), () -> fetch(() -> SchemaDownload.fetch(http, pointer.path())))
                .thenApply(writer -> wire.read(value, pointer.bodyOffset(), writer));
    }

    /**
     * Finds the id of the wire's schema under the subject {@code <topic>-value}, and registers it there if it is missing
     * and the settings allow. Fails with {@link SchemaNotRegisteredException} or {@link RegistryUnavailableException}.
     */
    public CompletableFuture<Integer> idOf(String topic, Wire<?> wire) {
        String name = wire.schema().getName();
        // Confluent's Java serializers register the generated class's schema.
        Supplier<Integer> find = () -> findId(
                topic + "-value",
                name + ".avsc",
                List.of(RegistryDocument.ofSchema(wire.publishedSchema()), RegistryDocument.ofSchema(wire.schema())));
        return ids.get(topic + '/' + name, () -> fetch(find)).copy();
    }

    /**
     * As {@link #idOf}, for the record's JSON Schema. The subject is {@code <topic>-<record>}, such as
     * {@code smoi.replies-Reply}, since a registry would refuse it as a further version of the Avro schema.
     */
    public CompletableFuture<Integer> jsonSchemaIdOf(String topic, Wire<?> wire) {
        String name = wire.schema().getName();
        Supplier<Integer> find = () -> findId(
                topic + '-' + name, name + ".schema.json", List.of(RegistryDocument.ofJsonSchema(wire.schema())));
        return ids.get(topic + '/' + name + ".json", () -> fetch(find)).copy();
    }

    /** Looks for each spelling of a schema, which needs no right to write, and only then registers the first. */
    private int findId(String subject, String file, List<String> spellings) {
        String path = RegistryHttp.subjectPath(subject);
        RegistryHttp.Answer answer = post(path, spellings.get(0));
        for (int i = 1; i < spellings.size() && !answer.isSuccess(); i++) {
            answer = post(path, spellings.get(i));
        }
        if (!answer.isSuccess() && register) {
            answer = post(path + "/versions", spellings.get(0));
        }
        if (!answer.isSuccess() || answer.body().isEmpty()) {
            throw new SchemaNotRegisteredException("The schema registry " + (register ? "refused" : "does not have")
                    + " the schema for subject " + subject + " (HTTP " + answer.status() + "). Register " + file
                    + " under that subject.");
        }
        return RegistryDocument.parse(answer.body().get()).integer("id");
    }

    private RegistryHttp.Answer post(String path, String document) {
        RegistryHttp.Answer answer = http.post(path, document);
        if (!answer.isVerdict()) {
            throw answer.unavailable(path);
        }
        return answer;
    }

    /** Fetches that are in flight or waiting fail with {@link RegistryUnavailableException}. */
    @Override
    public void close() {
        fetchers.shutdownNow().forEach(Runnable::run);
    }

    private <V> CompletableFuture<V> fetch(Supplier<V> call) {
        CompletableFuture<V> result = new CompletableFuture<>();
        try {
            fetchers.execute(() -> complete(result, call));
        } catch (RejectedExecutionException e) {
            result.completeExceptionally(
                    fetchers.isShutdown()
                            ? closed()
                            : new RegistryUnavailableException(
                                    MAX_WAITING_FETCHES + " look-ups are already waiting for the schema registry."));
        }
        return result;
    }

    private <V> void complete(CompletableFuture<V> result, Supplier<V> call) {
        try {
            if (fetchers.isShutdown()) {
                throw closed();
            }
            result.complete(call.get());
        } catch (RuntimeException e) {
            result.completeExceptionally(e);
        }
    }

    private static RegistryUnavailableException closed() {
        return new RegistryUnavailableException("The schema registry client is closed.");
    }

    private static Thread newThread(Runnable task) {
        Thread thread = new Thread(task, "schema-registry");
        thread.setDaemon(true);
        return thread;
    }
}
