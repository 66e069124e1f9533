package io.smoibridge.service.kafka;

import io.smoibridge.service.time.Worker;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.errors.InterruptException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Mono;

/** A thread for Kafka's blocking calls. It is never interrupted, which those calls take badly. */
public final class WorkerThread implements Worker, AutoCloseable {

    private static final Logger LOG = LoggerFactory.getLogger(WorkerThread.class);

    private final String name;
    private final ExecutorService thread;

    public WorkerThread(String name) {
        this.name = name;
        this.thread = Executors.newSingleThreadExecutor(task -> new Thread(task, name));
    }

    /** Once it is closed a task gets no answer at all, since a failure would only be tried again. */
    @Override
    public <T> CompletableFuture<T> submit(Mono<T> task) {
        try {
            return CompletableFuture.supplyAsync(() -> task.toFuture().join(), thread);
        } catch (RejectedExecutionException closed) {
            return new CompletableFuture<>();
        }
    }

    @Override
    public Mono<Void> pause(Duration time) {
        return Mono.fromRunnable(() -> Futures.pause(time));
    }

    /** Returns once the tasks that were submitted have ended. */
    @Override
    public void close() {
        thread.shutdown();
        try {
            while (!thread.awaitTermination(1, TimeUnit.MINUTES)) {
                LOG.warn("The thread {} is slow to stop", name);
            }
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
    }
}
