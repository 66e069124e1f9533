package io.smoibridge.service.kafka;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.errors.InterruptException;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Mono;

/** Waits for Kafka's futures, and throws their failures as Kafka's blocking calls would. */
public final class Futures {

    private Futures() {}

    public static <T> T await(Future<T> future) {
        try {
            return future.get();
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        } catch (ExecutionException e) {
            throw e.getCause() instanceof KafkaException cause ? cause : new KafkaException(e.getCause());
        }
    }

    public static <T> Mono<T> mono(KafkaFuture<T> future) {
        return Mono.fromCompletionStage(future.toCompletionStage());
    }

    /** Signals on the executor. A failure that nobody waits for any more is dropped, where Reactor would log it. */
    public static <T> Mono<T> monoOn(Executor executor, CompletableFuture<T> future) {
        return Mono.create(sink -> {
            Disposable wanted = Disposables.single();
            sink.onCancel(wanted);
            CompletableFuture<?> unused = future.whenComplete((result, error) -> executor.execute(() -> {
                if (error == null) {
                    sink.success(result);
                } else if (!wanted.isDisposed()) {
                    sink.error(cause(error));
                }
            }));
        });
    }

    /** Returns whether the future ended, well or badly, within the time. */
    public static boolean completes(CompletableFuture<?> future, Duration within) {
        try {
            future.get(within.toNanos(), TimeUnit.NANOSECONDS);
            return true;
        } catch (ExecutionException | java.util.concurrent.TimeoutException e) {
            return future.isDone();
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
    }

    public static void pause(Duration time) {
        completes(new CompletableFuture<>(), time);
    }

    /** The failure that a completion stage wrapped. */
    public static Throwable cause(Throwable error) {
        return error instanceof CompletionException && error.getCause() != null ? error.getCause() : error;
    }
}
