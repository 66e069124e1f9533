package io.smoibridge.simulator;

import java.util.ArrayDeque;
import java.util.concurrent.TimeUnit;

/**
 * The one queue in front of a narrow SMP, which works on one command at a time. A command keeps its place when its
 * client gives up, and {@link Reception} bounds how many wait. The event loop owns it.
 */
final class CommandQueue {
    private final Loop loop;
    private final ArrayDeque<Runnable> waiting = new ArrayDeque<>();
    private long nanosEach;
    private long headDueAt;
    private long currentTimer;

    CommandQueue(Loop loop) {
        this.loop = loop;
    }

    /** Holds for the commands that already wait, too. Zero lifts the limit. */
    void setRate(int perSecond) {
        nanosEach = perSecond == 0 ? 0 : TimeUnit.SECONDS.toNanos(1) / perSecond;
        startOnHead();
    }

    void add(Runnable command) {
        if (nanosEach == 0) {
            command.run();
            return;
        }
        waiting.add(command);
        if (waiting.size() == 1) {
            startOnHead();
        }
    }

    int size() {
        return waiting.size();
    }

    private void startOnHead() {
        headDueAt = System.nanoTime() + nanosEach;
        runDue();
    }

    /** Each due time follows from the last and not from the clock, so that a late timer does not lower the rate. */
    private void runDue() {
        long now = System.nanoTime();
        while (!waiting.isEmpty() && headDueAt - now <= 0) {
            headDueAt += nanosEach;
            waiting.remove().run();
        }
        long timer = ++currentTimer;
        if (!waiting.isEmpty()) {
            loop.after(headDueAt - now, () -> {
                if (timer == currentTimer) {
                    runDue();
                }
            });
        }
    }
}
