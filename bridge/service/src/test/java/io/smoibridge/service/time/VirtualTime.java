package io.smoibridge.service.time;

import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import reactor.core.publisher.Mono;
import reactor.test.scheduler.VirtualTimeScheduler;

/** Time that starts at the epoch and moves only when it is told to, with a pipeline thread whose timers follow it. */
public final class VirtualTime implements Time {

    private final VirtualTimeScheduler scheduler = VirtualTimeScheduler.create();

    public void advance(Duration time) {
        scheduler.advanceTimeBy(time);
    }

    public PipelineThread thread() {
        return new PipelineThread(scheduler::schedule, scheduler, error -> {
            throw new AssertionError(error);
        });
    }

    /** Begins each task at once, whether or not the one before has ended. */
    public Worker worker() {
        return new Worker() {
            @Override
            public <T> CompletableFuture<T> submit(Mono<T> task) {
                return task.toFuture();
            }

            @Override
            public Mono<Void> pause(Duration time) {
                return Mono.delay(time, scheduler).then();
            }
        };
    }

    @Override
    public long nanoTime() {
        return scheduler.now(TimeUnit.NANOSECONDS);
    }

    @Override
    public Instant now() {
        return Instant.ofEpochMilli(scheduler.now(TimeUnit.MILLISECONDS));
    }
}
