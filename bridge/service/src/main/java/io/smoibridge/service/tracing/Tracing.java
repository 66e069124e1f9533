package io.smoibridge.service.tracing;

import io.smoibridge.schemas.Reply;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import reactor.core.publisher.Mono;

/**
 * The spans of requests. A request is known by its record, so that the pipeline carries nothing for tracing, and {@link #OFF}
 * costs it neither an object nor a clock reading. For the pipeline thread, but for {@link #close}.
 */
public interface Tracing extends AutoCloseable {

    Tracing OFF = new Tracing() {
        @Override
        public <T> Mono<T> request(ConsumerRecord<?, ?> record, Mono<T> serving, Function<T, Reply> reply) {
            return serving;
        }

        @Override
        public SmpSpan send(ConsumerRecord<?, ?> record, String command) {
            return SmpSpan.NONE;
        }

        @Override
        public void close() {}
    };

    /** Puts a span around the serving of a request. It was forwarded if that is empty, and dropped if that is cancelled. */
    <T> Mono<T> request(ConsumerRecord<?, ?> record, Mono<T> serving, Function<T, Reply> reply);

    /** Starts the span of one send to the SMP, under that of the record. */
    SmpSpan send(ConsumerRecord<?, ?> record, String command);

    /** Exports the spans that wait, and gives up after a few seconds. */
    @Override
    void close();
}
