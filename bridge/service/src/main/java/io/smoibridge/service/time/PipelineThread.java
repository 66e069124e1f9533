package io.smoibridge.service.time;

import io.netty.channel.EventLoop;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import reactor.core.Disposable;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/**
 * The one thread that owns the pipeline's state. It is also the SMOI client's event loop, so a request and its ACK
 * cross no thread on their way through.
 */
public final class PipelineThread implements Executor {

    private final Executor loop;
    private final Scheduler scheduler;
    private final Consumer<Throwable> fatal;

    /**
     * @param scheduler runs its tasks on the same thread as the loop
     * @param fatal hears of every unexpected error: after one, the state cannot be trusted
     */
    public PipelineThread(Executor loop, Scheduler scheduler, Consumer<Throwable> fatal) {
        this.loop = loop;
        this.scheduler = scheduler;
        this.fatal = fatal;
    }

    /** Tasks that come once the event loop is shutting down are dropped. */
    public static PipelineThread on(EventLoop eventLoop, Consumer<Throwable> fatal) {
        Executor untilShutDown = task -> {
            try {
                eventLoop.execute(task);
            } catch (RejectedExecutionException e) {
                if (!eventLoop.isShuttingDown()) {
                    throw e;
                }
            }
        };
        return new PipelineThread(untilShutDown, Schedulers.fromExecutorService(eventLoop), fatal);
    }

    @Override
    public void execute(Runnable task) {
        loop.execute(() -> guard(task));
    }

    /** Runs the task at once, for a caller that is on this thread and would swallow an error. */
    public void guard(Runnable task) {
        try {
            task.run();
        } catch (RuntimeException | Error e) {
            fail(e);
        }
    }

    public Disposable after(Duration delay, Runnable task) {
        return scheduler.schedule(() -> guard(task), delay.toNanos(), TimeUnit.NANOSECONDS);
    }

    /** The pause runs from the end of one run to the start of the next, so a freeze leaves no runs to make up. */
    public Disposable every(Duration pause, Runnable task) {
        return every(pause, Mono.fromRunnable(task));
    }

    /** As {@link #every(Duration, Runnable)}, for a task that ends later. */
    public Disposable every(Duration pause, Mono<?> task) {
        return Mono.delay(pause, scheduler).then(task).repeat().subscribe(null, this::fail);
    }

    /** Starts the task on this thread, from any other. */
    public CompletableFuture<Void> call(Supplier<CompletableFuture<Void>> task) {
        CompletableFuture<CompletableFuture<Void>> started = new CompletableFuture<>();
        execute(() -> started.complete(task.get()));
        return started.thenCompose(result -> result);
    }

    public void fail(Throwable error) {
        fatal.accept(error);
    }

    public Scheduler scheduler() {
        return scheduler;
    }
}
