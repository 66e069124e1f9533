package io.smoibridge.service.reply;

import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.registry.RegistryUnavailableException;
import io.smoibridge.schemas.registry.SchemaRegistry;
import io.smoibridge.schemas.wire.BadRecordException;
import io.smoibridge.schemas.wire.Format;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.kafka.Trouble;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.util.retry.Retry;

/** Reads requests and picks encodings, waiting out any outage of the schema registry. Signals on the pipeline thread. */
public final class Formats {

    private static final Logger LOG = LoggerFactory.getLogger(Formats.class);
    private static final Mono<Encoding> JSON = Mono.just(Encoding.JSON);
    private static final Mono<Encoding> AVRO = Mono.just(new Encoding(Format.AVRO, 0));

    private final Trouble trouble = new Trouble(LOG, "The schema registry");
    private final @Nullable SchemaRegistry registry;
    private final Scheduler loop;
    private final Retry untilItAnswers;

    public Formats(@Nullable SchemaRegistry registry, Scheduler loop) {
        this.registry = registry;
        this.loop = loop;
        this.untilItAnswers = Retry.backoff(Long.MAX_VALUE, Duration.ofMillis(100))
                .maxBackoff(Duration.ofSeconds(2))
                .scheduler(loop)
                .filter(RegistryUnavailableException.class::isInstance)
                .doBeforeRetry(retry -> trouble.failed(retry.failure()));
    }

    /** Fails with {@link BadRecordException}. */
    public Mono<Request> read(ConsumerRecord<byte[], byte[]> record) {
        if (Format.detect(record.value(), record.headers()) != Format.REGISTRY) {
            try {
                return Mono.just(Wire.REQUEST.read(record.value()));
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
        return ask(() -> registry.read(Wire.REQUEST, record.value(), record.headers()));
    }

    /** With no registry, what asks for its framing is written as JSON. Fails with {@link SchemaNotRegisteredException}. */
    public Mono<Encoding> encoding(Format format, String topic, Wire<?> wire) {
        if (format == Format.REGISTRY && registry != null) {
            return ask(() -> registry.idOf(topic, wire)).map(id -> new Encoding(format, id));
        }
        return format == Format.AVRO ? AVRO : JSON;
    }

    public Optional<String> problem() {
        return trouble.problem();
    }

    private <T> Mono<T> ask(Supplier<CompletableFuture<T>> question) {
        return Mono.defer(() -> {
                    CompletableFuture<T> answer = question.get();
                    return answer.isDone() && !answer.isCompletedExceptionally()
                            ? Mono.just(answer.join())
                            : Mono.fromFuture(answer, true).publishOn(loop).doOnNext(fetched -> trouble.worked());
                })
                .retryWhen(untilItAnswers);
    }
}
