package io.smoibridge.service.kafka;

import io.smoibridge.schemas.registry.RegistryUnavailableException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Mono;
import reactor.core.publisher.SignalType;
import reactor.core.scheduler.Scheduler;
import reactor.util.retry.Retry;

/**
 * Repeats questions to the schema registry until it answers. An outage lasts just as long as a question waits for its end,
 * since nothing else would notice that end. Safe for any thread.
 */
final class RegistryWait {
    private static final Logger LOG = LoggerFactory.getLogger(RegistryWait.class);

    private final Scheduler loop;

    /** The questions that have failed and are being repeated. Guarded by this object's lock. */
    private int waiting;

    private volatile OutageLogger outage = newOutage();

    RegistryWait(Scheduler loop) {
        this.loop = loop;
    }

    /** Signals on the loop, unless the answer is at hand. "No such schema" is an answer too, and comes as an error. */
    <T> Mono<T> untilAnswered(Supplier<CompletableFuture<T>> question) {
        return Mono.defer(() -> {
            CompletableFuture<T> first = question.get();
            if (first.isDone() && !first.isCompletedExceptionally()) {
                return Mono.just(first.join());
            }
            return Mono.fromFuture(first, true)
                    .publishOn(loop)
                    .onErrorResume(RegistryUnavailableException.class, failure -> repeat(question, failure));
        });
    }

    Optional<String> problem() {
        return outage.problem();
    }

    private <T> Mono<T> repeat(Supplier<CompletableFuture<T>> question, Throwable failure) {
        return Mono.fromFuture(question, true)
                .publishOn(loop)
                .retryWhen(Retry.backoff(Long.MAX_VALUE, Duration.ofMillis(100))
                        .maxBackoff(Duration.ofSeconds(2))
                        .scheduler(loop)
                        .filter(RegistryUnavailableException.class::isInstance)
                        .doBeforeRetry(retry -> outage.failed(retry.failure())))
                .doFirst(() -> entered(failure))
                .doFinally(this::left);
    }

    private synchronized void entered(Throwable failure) {
        waiting++;
        outage.failed(failure);
    }

    private synchronized void left(SignalType end) {
        if (--waiting > 0) {
            return;
        }
        if (end == SignalType.CANCEL) {
            // Its partition has gone elsewhere. That says nothing of the registry, so no recovery is logged.
            outage = newOutage();
        } else {
            outage.worked();
        }
    }

    private static OutageLogger newOutage() {
        return new OutageLogger(LOG, "The schema registry");
    }
}
