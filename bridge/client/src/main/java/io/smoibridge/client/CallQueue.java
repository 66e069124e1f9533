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
    private final StatusPublisher statusPublisher;
    private final List<Link> links;
    private final AtomicInteger inFlight;
    private final int limit;
    private final Deque<AckFlux> waiting = new ArrayDeque<>();
    private final Queue<AckFlux> tooLate = new ArrayDeque<>();
    private final Runnable flush = this::flush;
    private boolean flushDue;
    private boolean closed;
    private int turn;

    CallQueue(EventLoop loop, StatusPublisher statusPublisher, List<Link> links, AtomicInteger inFlight, int limit) {
        this.loop = loop;
        this.statusPublisher = statusPublisher;
        this.links = links;
        this.inFlight = inFlight;
        this.limit = limit;
    }

    void submit(AckFlux ackFlux) {
        if (loop.inEventLoop()) {
            admit(ackFlux);
        } else if (!EventLoops.tryExecute(loop, () -> admit(ackFlux))) {
            ackFlux.fail(NotSentException.closed());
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
    AckFlux peek(long now) {
        while (!waiting.isEmpty() && setAside(waiting.element(), now)) {
            waiting.remove();
        }
        return waiting.peek();
    }

    /** That which {@link #peek} has just given. */
    AckFlux take() {
        return waiting.remove();
    }

    int slotsPerSession() {
        return statusPublisher.slotsPerSession();
    }

    void putBack(AckFlux ackFlux) {
        waiting.addFirst(ackFlux);
    }

    void sweep(long now) {
        for (int left = waiting.size(); left > 0; left--) {
            AckFlux ackFlux = waiting.remove();
            if (!setAside(ackFlux, now)) {
                waiting.add(ackFlux);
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

    private void admit(AckFlux ackFlux) {
        int freeSlots = Math.max(0, statusPublisher.current().capacity() - inFlight.get());
        if (closed) {
            ackFlux.fail(NotSentException.closed());
        } else if (waiting.size() - freeSlots >= limit) {
            ackFlux.fail(
                    notSent(NotSentException.Reason.QUEUE_FULL, limit + " calls are waiting already (max-queued)"));
        } else {
            waiting.add(ackFlux);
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
        if (!waiting.isEmpty()) {
            checkQuietSessions(candidates);
        }
        failLate();
    }

    /** No more of them than there are calls to use them. */
    private void checkQuietSessions(Link[] candidates) {
        long now = System.nanoTime();
        int wanted = waiting.size();
        for (Link link : candidates) {
            wanted -= link.sessions.beingChecked();
        }
        for (Link link : candidates) {
            while (wanted > 0 && link.checkQuietSession(now)) {
                wanted--;
            }
        }
    }

    /** Late calls fail afterwards, so that no subscriber's code runs between the check of a batch and its write. */
    private boolean setAside(AckFlux ackFlux, long now) {
        return ackFlux.isOver() || (now - ackFlux.sendBy > 0 && tooLate.add(ackFlux));
    }

    private void failLate() {
        while (!tooLate.isEmpty()) {
            tooLate.remove().fail(notSent(NotSentException.Reason.TOO_LATE, "no session could take it in time"));
        }
    }

    private NotSentException notSent(NotSentException.Reason reason, String why) {
        String problem = statusPublisher.current().problem();
        return new NotSentException(reason, problem == null ? why : why + ". " + problem);
    }
}
