package io.smoibridge.service.time;

import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.TimeUnit;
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

    @Override
    public long nanoTime() {
        return scheduler.now(TimeUnit.NANOSECONDS);
    }

    @Override
    public Instant now() {
        return Instant.ofEpochMilli(scheduler.now(TimeUnit.MILLISECONDS));
    }
}
