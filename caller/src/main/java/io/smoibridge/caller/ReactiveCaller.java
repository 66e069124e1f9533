package io.smoibridge.caller;

import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.Notification;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Request;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.header.Header;
import reactor.core.publisher.BufferOverflowStrategy;
import reactor.core.publisher.Flux;
import reactor.core.publisher.FluxSink;
import reactor.core.publisher.Mono;
import reactor.core.publisher.SynchronousSink;
import reactor.core.scheduler.Schedulers;

/**
 * A {@link SmoiCaller} for Reactor, and the only class here that needs {@code reactor-core}. Each subscription sends the
 * request under its own id, so {@code retry()} cannot run a write twice.
 */
public final class ReactiveCaller {
    private static final int BUFFERED_PARTS = 1_024;

    private final SmoiCaller caller;

    /** The caller stays its owner's to close. */
    public ReactiveCaller(SmoiCaller caller) {
        this.caller = caller;
    }

    /** See {@link SmoiCaller#send}. */
    public Mono<Reply> send(Request request, Header... headers) {
        return Mono.fromFuture(() -> caller.send(request, headers));
    }

    /**
     * Gives each part of the SMP's answer as {@code IN_PROGRESS}, and then the final reply. A subscriber that falls 1,024
     * parts behind loses the oldest, which their numbers show. It never loses the final reply.
     */
    public Flux<Reply> stream(Request request, Header... headers) {
        Request streamed = new Request(
                request.getRequestId(), request.getCommand(), request.getParams(), request.getDeadline(), true);
        return Flux.<Reply>create(sink -> stream(streamed, List.of(headers), sink))
                .onBackpressureBuffer(BUFFERED_PARTS, BufferOverflowStrategy.DROP_OLDEST)
                .publishOn(Schedulers.boundedElastic(), 1);
    }

    private void stream(Request request, List<Header> headers, FluxSink<Reply> sink) {
        CompletableFuture<Reply> last = caller.send(request, headers, sink::next);
        sink.onCancel(Mono.fromFuture(last).subscribe(sink::next, sink::error, sink::complete));
    }

    /** See {@link SmoiCaller#verdict}. It is empty if there is no verdict in time. */
    public Mono<Doubt> verdict(Request write, Duration wait) {
        return Mono.fromFuture(() -> caller.verdict(write, wait)).flatMap(Mono::justOrEmpty);
    }

    /**
     * The SMP's notifications, from soon after the subscription until the caller is closed. Each subscriber has a consumer
     * of its own, and what it has not asked for waits in Kafka.
     */
    public Flux<Notification> notifications() {
        return Flux.generate(caller::notifications, this::poll, NotificationReader::close)
                .subscribeOn(Schedulers.boundedElastic())
                .concatMapIterable(found -> found, 1);
    }

    private NotificationReader poll(NotificationReader reader, SynchronousSink<List<Notification>> sink) {
        try {
            if (caller.isClosed()) {
                sink.complete();
            } else {
                sink.next(reader.poll());
            }
        } catch (InterruptException cancelled) {
            sink.complete();
        }
        return reader;
    }
}
