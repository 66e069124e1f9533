package io.smoibridge.client;

import io.netty.channel.EventLoop;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * The calls that have not been written; only here can a call fail as not sent. Submitting never writes. It leaves a
 * task that writes all that has gathered by then, which batches flushes and makes it safe to submit from within a
 * signal. Any thread may submit; the rest belongs to the event loop.
 */
final class CallQueue {
    private final EventLoop loop;
    private final StatusBoard board;
    private final List<Link> links;
    private final AtomicInteger inFlight;
    private final int limit;
    private final Deque<Exchange> waiting = new ArrayDeque<>();
    private final Queue<Exchange> tooLate = new ArrayDeque<>();
    private final Runnable flush = this::flush;
    private boolean flushDue;
    private boolean closed;
    private int turn;

    CallQueue(EventLoop loop, StatusBoard board, List<Link> links, AtomicInteger inFlight, int limit) {
        this.loop = loop;
        this.board = board;
        this.links = links;
        this.inFlight = inFlight;
        this.limit = limit;
    }

    void submit(Exchange exchange) {
        if (loop.inEventLoop()) {
            admit(exchange);
        } else if (!EventLoops.tryExecute(loop, () -> admit(exchange))) {
            exchange.fail(NotSentException.closed());
        }
    }

    /** Once the loop has stopped, nothing else touches a call, so the caller's thread may. */
    void onLoop(Runnable task) {
        if (loop.inEventLoop() || !EventLoops.tryExecute(loop, task)) {
            task.run();
        }
    }

    /** There may be room for a waiting call. */
    void wake() {
        if (!flushDue && !waiting.isEmpty()) {
            flushDue = EventLoops.tryExecute(loop, flush);
        }
    }

    /** The next call that is still wanted and in time. */
    @Nullable
    Exchange take(long now) {
        Exchange next = waiting.poll();
        while (next != null && setAside(next, now)) {
            next = waiting.poll();
        }
        return next;
    }

    void putBack(Exchange exchange) {
        waiting.addFirst(exchange);
    }

    void sweep(long now) {
        for (int left = waiting.size(); left > 0; left--) {
            Exchange exchange = waiting.remove();
            if (!setAside(exchange, now)) {
                waiting.add(exchange);
            }
        }
        failLate();
        wake();
    }

    void recall() {
        // Counted first, since a subscriber may submit again at once.
        for (int left = waiting.size(); left > 0 && !waiting.isEmpty(); left--) {
            waiting.remove().fail(new NotSentException(NotSentException.Reason.RECALLED, "it was recalled"));
        }
    }

    void close() {
        closed = true;
        while (!waiting.isEmpty()) {
            waiting.remove().fail(NotSentException.closed());
        }
    }

    private void admit(Exchange exchange) {
        int freeSlots = Math.max(0, board.current().capacity() - inFlight.get());
        if (closed) {
            exchange.fail(NotSentException.closed());
        } else if (waiting.size() - freeSlots >= limit) {
            exchange.fail(
                    notSent(NotSentException.Reason.QUEUE_FULL, limit + " calls are waiting already (max-queued)"));
        } else {
            waiting.add(exchange);
            wake();
        }
    }

    /** Shares the calls among the links, then offers what one could not take to the others. */
    private void flush() {
        flushDue = false;
        Link[] candidates = links.toArray(new Link[0]);
        boolean progress = candidates.length > 0;
        while (progress && !waiting.isEmpty()) {
            progress = false;
            int share = (waiting.size() + candidates.length - 1) / candidates.length;
            for (int i = 0; i < candidates.length && !waiting.isEmpty(); i++) {
                turn = (turn + 1) % candidates.length;
                progress |= candidates[turn].write(share);
            }
        }
        failLate();
    }

    /** Late calls fail afterwards, so that no subscriber's code runs between the check of a burst and its write. */
    private boolean setAside(Exchange exchange, long now) {
        return exchange.isOver() || (now - exchange.sendBy > 0 && tooLate.add(exchange));
    }

    private void failLate() {
        while (!tooLate.isEmpty()) {
            tooLate.remove().fail(notSent(NotSentException.Reason.TOO_LATE, "no session could take it in time"));
        }
    }

    private NotSentException notSent(NotSentException.Reason reason, String why) {
        String problem = board.current().problem();
        return new NotSentException(reason, problem == null ? why : why + ". " + problem);
    }
}
