package io.smoibridge.client;

import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.util.concurrent.FastThreadLocalThread;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import reactor.core.scheduler.NonBlocking;

final class EventLoops {
    /** Reactor refuses to block on such a thread, which turns a deadlock into an error. */
    private static final class LoopThread extends FastThreadLocalThread implements NonBlocking {
        LoopThread(Runnable task, String name) {
            super(task, name);
            setDaemon(true);
        }
    }

    private EventLoops() {}

    static EventLoopGroup create(String threadName) {
        ThreadFactory threads = task -> new LoopThread(task, threadName);
        return new MultiThreadIoEventLoopGroup(1, threads, NioIoHandler.newFactory());
    }

    /** False if the loop has stopped. */
    static boolean tryExecute(EventLoop loop, Runnable task) {
        try {
            loop.execute(task);
            return true;
        } catch (RejectedExecutionException e) {
            return false;
        }
    }

    /** Completes once the thread has ended. */
    static CompletableFuture<Void> stop(EventLoopGroup group) {
        CompletableFuture<Void> ended = new CompletableFuture<>();
        group.shutdownGracefully(0, 2, TimeUnit.SECONDS).addListener(done -> ended.complete(null));
        return ended;
    }
}
