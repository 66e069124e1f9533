package io.smoibridge.service.smp;

import io.smoibridge.service.time.Time;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/**
 * Finds how many commands the SMP can hold without keeping them waiting. It starts low, and doubles with each round of
 * prompt answers. Once most answers are late, it drops to what the SMP works off within the allowed wait. "Late" is
 * measured to an ACK's first part and against that command's own usual time, so a slow command is not taken for a
 * queue. Owned by the pipeline thread.
 */
final class AdaptiveLimit {

    static final int LOWEST = 2;
    private static final int FIRST = 4;

    /** A limit that is far above what is used has not been tried, so it is kept within this factor. */
    private static final int HEADROOM = 4;

    private static final long LONGEST_ALLOWED_WAIT = TimeUnit.SECONDS.toNanos(1);
    private static final long WINDOW_NANOS = TimeUnit.MILLISECONDS.toNanos(250);
    private static final int WINDOW_ANSWERS = 4;
    private static final double AFTER_BUSY = 0.7;

    /** Callers choose the names of commands outside the catalogue. */
    private static final int MOST_COMMANDS = 1_000;

    /** The answers of one kind in a window. Reads and writes may queue apart at the SMP. */
    private static final class Tally {
        int answers;
        int late;

        boolean isMostlyLate() {
            return late > 1 && 2 * late > answers;
        }
    }

    /** A moving average of a command's time while so little is in flight that the bridge cannot be the cause. */
    private static final class UsualTime {
        long nanos;
    }

    private final Map<String, UsualTime> usual = new HashMap<>();
    private final int ceiling;
    private final long ackTimeout;
    private final long allowedWait;
    private final Time time;
    private double limit;
    private boolean congested;
    private long cutAt;
    private long lastAnswerAt;

    private long windowStart;
    private Tally reads = new Tally();
    private Tally writes = new Tally();
    private long timelyNanos;
    private int mostInFlight;

    AdaptiveLimit(int ceiling, Duration ackTimeout, Time time) {
        this.ceiling = ceiling;
        this.ackTimeout = ackTimeout.toNanos();
        this.allowedWait = Math.min(LONGEST_ALLOWED_WAIT, this.ackTimeout / 10);
        this.time = time;
        restart();
    }

    int get() {
        return (int) limit;
    }

    /** Forgets the limit that it has found. */
    void restart() {
        limit = Math.min(FIRST, ceiling);
        congested = false;
        cutAt = time.nanoTime();
        lastAnswerAt = cutAt;
        newWindow(cutAt);
    }

    /** Call it when nothing is in flight. What held before a long rest says little about the SMP now. */
    void idle() {
        if (time.nanoTime() - lastAnswerAt > ackTimeout) {
            restart();
        }
    }

    /**
     * Takes the times of one ACK.
     *
     * @param inFlight the permits that were out when the command was sent, its own included
     */
    void answered(String command, boolean write, int inFlight, long firstPartNanos, long wholeNanos) {
        long usualNanos = usualTime(command, inFlight, firstPartNanos);
        // However slow a command usually is, it must stay well clear of the time-out.
        long late = Math.min(usualNanos + allowedWait, ackTimeout * 2 / 5);
        if (firstPartNanos < late && !congested && limit < HEADROOM * inFlight) {
            boolean prompt = firstPartNanos < usualNanos + allowedWait / 4;
            limit = Math.min(ceiling, limit + (prompt ? 1 : 1 / limit));
        }
        count(write, inFlight, firstPartNanos >= late, wholeNanos - Math.max(0, firstPartNanos - late));
    }

    void timedOut(boolean write, int inFlight) {
        count(write, inFlight, true, allowedWait);
    }

    /** The commands that were sent before a cut say nothing about the limit after it. */
    void busy(int inFlight, long sentAt) {
        if (sentAt - cutAt >= 0) {
            cutAt = time.nanoTime();
            congested = true;
            cutTo(Math.min(limit, inFlight) * AFTER_BUSY);
            newWindow(cutAt);
        }
    }

    private long usualTime(String command, int inFlight, long nanos) {
        UsualTime known = usual.get(command);
        if (known == null) {
            known = new UsualTime();
            known.nanos = nanos;
            if (usual.size() < MOST_COMMANDS) {
                usual.put(command, known);
            }
        } else if (inFlight <= FIRST) {
            known.nanos += (nanos - known.nanos) / 4;
        }
        return known.nanos;
    }

    private void count(boolean write, int inFlight, boolean late, long timely) {
        Tally tally = write ? writes : reads;
        tally.answers++;
        tally.late += late ? 1 : 0;
        timelyNanos += timely;
        mostInFlight = Math.max(mostInFlight, inFlight);
        lastAnswerAt = time.nanoTime();
        long span = lastAnswerAt - windowStart;
        if (span >= WINDOW_NANOS && reads.answers + writes.answers >= WINDOW_ANSWERS) {
            congested = reads.isMostlyLate() || writes.isMostlyLate();
            // By Little's law, this many would have been in flight at the same rate if no answer had been late.
            cutTo(congested ? (double) timelyNanos / span : 2.0 * HEADROOM * mostInFlight);
            newWindow(lastAnswerAt);
        }
    }

    private void cutTo(double wanted) {
        limit = Math.min(limit, Math.max(LOWEST, wanted));
    }

    private void newWindow(long now) {
        windowStart = now;
        reads = new Tally();
        writes = new Tally();
        timelyNanos = 0;
        mostInFlight = 0;
    }
}
