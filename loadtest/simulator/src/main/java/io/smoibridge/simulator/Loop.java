package io.smoibridge.simulator;

import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.util.collection.LongObjectHashMap;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** The one thread that owns the simulator's state, with a timer that wakes it at most once a millisecond. */
final class Loop {
    private static final long TICK_NANOS = 1_000_000;

    private final EventLoopGroup group =
            new MultiThreadIoEventLoopGroup(1, new DefaultThreadFactory("smp-simulator"), NioIoHandler.newFactory());
    private final EventLoop loop = group.next();
    private final LongObjectHashMap<List<Runnable>> due = new LongObjectHashMap<>();

    EventLoopGroup group() {
        return group;
    }

    /** From any thread. Once the loop has ended its state no longer changes, so the caller may read it. */
    <T> T call(Supplier<T> task) {
        if (loop.inEventLoop() || loop.isTerminated()) {
            return task.get();
        }
        return loop.submit(task::get).syncUninterruptibly().getNow();
    }

    void run(Runnable task) {
        call(() -> {
            task.run();
            return true;
        });
    }

    /** Runs the task no sooner than the delay; with none, before returning. Only from the loop. */
    void after(long delayNanos, Runnable task) {
        if (delayNanos == 0) {
            task.run();
            return;
        }
        long now = System.nanoTime();
        long tick = Math.floorDiv(now + delayNanos, TICK_NANOS) + 1;
        List<Runnable> tasks = due.get(tick);
        if (tasks == null) {
            tasks = new ArrayList<>();
            due.put(tick, tasks);
            var unused = loop.schedule(
                    () -> due.remove(tick).forEach(Runnable::run), tick * TICK_NANOS - now, TimeUnit.NANOSECONDS);
        }
        tasks.add(task);
    }

    /** Waits until the selector has run again, which is when the JDK really closes a socket. Not from the loop. */
    void awaitSelection() {
        loop.schedule(() -> {}, TICK_NANOS, TimeUnit.NANOSECONDS).syncUninterruptibly();
    }

    void close() {
        group.shutdownGracefully(0, 5, TimeUnit.SECONDS).syncUninterruptibly();
    }
}
