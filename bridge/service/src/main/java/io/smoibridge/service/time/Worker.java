package io.smoibridge.service.time;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import reactor.core.publisher.Mono;
import reactor.util.retry.Retry;

/**
 * Runs tasks that wait for Kafka, each to its end before the next begins. Their steps are monos, so that the same task
 * can block a thread in production and be interleaved with others in a simulation.
 */
public interface Worker {

    /** For any thread. */
    <T> CompletableFuture<T> submit(Mono<T> task);

    /** A step of a task. */
    Mono<Void> pause(Duration time);

    /** Tries a step again after each error of that kind. */
    default Retry retry(Predicate<Throwable> passing, Duration pause) {
        return Retry.from(signals -> signals.map(Retry.RetrySignal::failure)
                .concatMap(error -> passing.test(error) ? pause(pause).thenReturn(error) : Mono.error(error)));
    }
}
