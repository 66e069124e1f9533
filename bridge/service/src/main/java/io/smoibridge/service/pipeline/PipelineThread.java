package io.smoibridge.service.pipeline;

import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.smoibridge.client.SmoiClient;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import reactor.core.Disposable;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/**
 * The one thread that owns the pipeline's state. It is also the SMOI client's event loop, so a request and its ACK
 * cross no thread on their way through.
 */
public final class PipelineThread implements Executor, AutoCloseable {

    private final EventLoopGroup group = SmoiClient.newEventLoop("smoi-pipeline");
    private final EventLoop loop = group.next();
    private final Scheduler scheduler = Schedulers.fromExecutorService(loop);
    private final Consumer<Throwable> fatal;

    /** @param fatal hears of every unexpected error: after one, the state cannot be trusted */
    public PipelineThread(Consumer<Throwable> fatal) {
        this.fatal = fatal;
    }

    @Override
    public void execute(Runnable task) {
        try {
            loop.execute(() -> guard(task));
        } catch (RejectedExecutionException e) {
            if (!group.isShuttingDown()) {
                throw e;
            }
        }
    }

    /** Runs the task at once, for a caller that is on this thread and would swallow an error. */
    void guard(Runnable task) {
        try {
            task.run();
        } catch (RuntimeException | Error e) {
            fail(e);
        }
    }

    Disposable after(Duration delay, Runnable task) {
        return scheduler.schedule(() -> guard(task), delay.toNanos(), TimeUnit.NANOSECONDS);
    }

    Disposable every(Duration pause, Runnable task) {
        Future<?> timer =
                loop.scheduleWithFixedDelay(() -> guard(task), pause.toNanos(), pause.toNanos(), TimeUnit.NANOSECONDS);
        return () -> timer.cancel(false);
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

    public EventLoop eventLoop() {
        return loop;
    }

    public Scheduler scheduler() {
        return scheduler;
    }

    @Override
    public void close() {
        group.shutdownGracefully(0, 2, TimeUnit.SECONDS).syncUninterruptibly();
    }
}
