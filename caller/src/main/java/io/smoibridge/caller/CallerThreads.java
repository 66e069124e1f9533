package io.smoibridge.caller;

import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinWorkerThread;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;

/** The threads that do not poll. They are apart, so that neither Kafka nor the application can hold up a time-out. */
final class CallerThreads implements AutoCloseable {
    private final ScheduledExecutorService sender = scheduler("smoi-caller-sender");
    private final ScheduledExecutorService timer = scheduler("smoi-caller-timer");

    /** Such a pool adds a thread while a callback waits for another future, so that wait cannot deadlock. */
    private final ForkJoinPool callbacks = new ForkJoinPool(
            Math.max(2, Runtime.getRuntime().availableProcessors()),
            workersWith(Thread.currentThread().getContextClassLoader()),
            null,
            true);

    /** Calls the producer, which may block. */
    ScheduledExecutorService sender() {
        return sender;
    }

    ScheduledExecutorService timer() {
        return timer;
    }

    /** Completes the application's futures, and so runs its code. */
    Executor callbacks() {
        return task -> {
            try {
                callbacks.execute(task);
            } catch (RejectedExecutionException closed) {
                task.run();
            }
        };
    }

    @Override
    public void close() {
        sender.shutdownNow();
        timer.shutdownNow();
        callbacks.shutdown();
    }

    static Thread daemon(String name, Runnable task) {
        Thread thread = new Thread(task, name);
        thread.setDaemon(true);
        return thread;
    }

    /** The JDK would give them the system's class loader, which does not see into an application's own jar. */
    private static ForkJoinPool.ForkJoinWorkerThreadFactory workersWith(ClassLoader loader) {
        return pool -> {
            ForkJoinWorkerThread worker = ForkJoinPool.defaultForkJoinWorkerThreadFactory.newThread(pool);
            worker.setContextClassLoader(loader);
            return worker;
        };
    }

    private static ScheduledExecutorService scheduler(String name) {
        ScheduledThreadPoolExecutor scheduler = new ScheduledThreadPoolExecutor(1, task -> daemon(name, task));
        scheduler.setRemoveOnCancelPolicy(true);
        return scheduler;
    }
}
