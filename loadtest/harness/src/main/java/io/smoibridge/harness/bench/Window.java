package io.smoibridge.harness.bench;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The part of a run that counts. Replies come in bursts, one for each commit, so both ends are put at an arrival and
 * not at a tick of the clock. For one thread.
 */
final class Window {

    /** A stretch that ends after a time, or sooner once the run has had so many replies. */
    record Phase(Duration time, long lastReply) {
        boolean isOver(long nanosIn, long replies) {
            return nanosIn >= time.toNanos() || replies >= lastReply;
        }
    }

    private record Arrival(long nanos, long replies) {}

    private final Phase warmUp;
    private final Phase measure;
    private @Nullable Arrival first;
    private @Nullable Arrival start;
    private @Nullable Arrival end;

    Window(Phase warmUp, Phase measure) {
        this.warmUp = warmUp;
        this.measure = measure;
    }

    /** A contender that would drain the backlog gets shorter phases, so it is never measured while short of work. */
    static Window within(long backlog, Duration warmUp, Duration measure) {
        return new Window(new Phase(warmUp, backlog / 2), new Phase(measure, backlog * 9 / 10));
    }

    /** @param replies all so far */
    void arrived(long nanos, long replies) {
        Arrival now = new Arrival(nanos, replies);
        if (first == null) {
            first = now;
        } else if (start == null) {
            start = warmUp.isOver(nanos - first.nanos(), replies) ? now : null;
        } else if (end == null && measure.isOver(nanos - start.nanos(), replies)) {
            end = now;
        }
    }

    boolean hasOpened() {
        return start != null;
    }

    boolean hasClosed() {
        return end != null;
    }

    long warmUpReplies() {
        return requireNonNull(start).replies();
    }

    long replies() {
        return requireNonNull(end).replies() - warmUpReplies();
    }

    double seconds() {
        return (requireNonNull(end).nanos() - requireNonNull(start).nanos()) / 1e9;
    }

    double perSecond() {
        return replies() / seconds();
    }
}
