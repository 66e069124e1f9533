package io.smoibridge.tests.simulation;

import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;

/** One life of a bridge's process. What it is to do waits while it is frozen, and is lost when it is killed. */
final class SimulatedProcess implements Scheduler {

    /** The moments at which a crash or a freeze is most likely to do harm. */
    enum Moment {
        BEFORE_OFFSETS,
        BEFORE_COMMIT,
        AFTER_COMMIT,
        COMMAND_WRITTEN,
        ACK_ARRIVED,
        READING_LEDGER,
        HANDING_OVER
    }

    private final World world;
    private final String name;
    private final List<Runnable> parked = new ArrayList<>();
    private final Map<Moment, Runnable> traps = new EnumMap<>(Moment.class);
    private boolean frozen;
    private boolean dead;

    SimulatedProcess(World world, String name) {
        this.world = world;
        this.name = name;
    }

    /** Runs the task in this process, as soon as it can. */
    void run(Runnable task) {
        if (frozen) {
            parked.add(task);
        } else if (!dead) {
            task.run();
        }
    }

    void after(Duration delay, Runnable task) {
        world.after(delay, () -> run(task));
    }

    /** Springs any trap that is set for this moment, and goes on if the process is still able to. */
    void reach(Moment moment, Runnable next) {
        Runnable trap = traps.remove(moment);
        if (trap != null) {
            trap.run();
        }
        run(next);
    }

    void trap(Moment moment, Runnable fault) {
        traps.put(moment, fault);
    }

    void clearTraps() {
        traps.clear();
    }

    void freeze() {
        frozen = !dead;
    }

    void thaw() {
        frozen = false;
        while (!frozen && !dead && !parked.isEmpty()) {
            parked.remove(0).run();
        }
    }

    void kill() {
        dead = true;
        frozen = false;
    }

    boolean isRunning() {
        return !dead && !frozen;
    }

    boolean isDead() {
        return dead;
    }

    /** A blocking call: it reaches the server after a while, and its answer takes a while to come back. */
    <T> Mono<T> call(Supplier<Duration> latency, Supplier<Mono<T>> server) {
        return Mono.create(caller -> world.after(latency.get(), () -> Mono.defer(server)
                .singleOptional()
                .subscribe(
                        answer -> after(latency.get(), () -> caller.success(answer.orElse(null))),
                        error -> after(latency.get(), () -> caller.error(error)))));
    }

    Mono<Void> at(Moment moment) {
        return Mono.create(sink -> reach(moment, sink::success));
    }

    /** Stands for a thread that blocks. */
    io.smoibridge.service.time.Worker newWorker() {
        return new io.smoibridge.service.time.Worker() {
            private CompletableFuture<?> last = CompletableFuture.completedFuture(null);

            @Override
            public <T> CompletableFuture<T> submit(Mono<T> task) {
                CompletableFuture<T> result = last.handle((ended, failed) -> task)
                        .thenCompose(next -> pause(world.upTo(Duration.ofMillis(1)))
                                .then(next)
                                .toFuture());
                last = result;
                return result;
            }

            @Override
            public Mono<Void> pause(Duration time) {
                return Mono.create(sink -> after(time, sink::success));
            }
        };
    }

    @Override
    public Disposable schedule(Runnable task) {
        return schedule(task, 0, TimeUnit.NANOSECONDS);
    }

    @Override
    public Disposable schedule(Runnable task, long delay, TimeUnit unit) {
        Disposable timer = Disposables.single();
        after(Duration.ofNanos(unit.toNanos(delay)), () -> {
            if (!timer.isDisposed()) {
                task.run();
            }
        });
        return timer;
    }

    @Override
    public Scheduler.Worker createWorker() {
        throw new UnsupportedOperationException("The pipeline schedules single tasks only");
    }

    @Override
    public String toString() {
        return name;
    }
}
