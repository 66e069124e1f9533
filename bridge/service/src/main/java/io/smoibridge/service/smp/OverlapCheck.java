package io.smoibridge.service.smp;

import io.smoibridge.service.time.Time;
import java.time.Duration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Proves with reads that a session takes a second transaction while one is open, before any write depends on that. An SMP that
 * refuses the second, or ignores it, would leave it in doubt. Nothing else is sent during a check. Owned by the pipeline thread.
 */
final class OverlapCheck {
    private enum State {
        UNPROVEN,
        OVERLAPPING,
        /** The overlapping reads have failed, and one read alone shows whether that was why. */
        COMPARING,
        PROVEN
    }

    private static final Logger LOG = LoggerFactory.getLogger(OverlapCheck.class);
    private static final int MOST_OVERLAPS = 8;
    private static final Duration AFTER_NO_VERDICT = Duration.ofSeconds(1);
    private static final Duration FIRST_PAUSE = Duration.ofMinutes(1);
    private static final int MOST_DOUBLINGS = 5;

    private final Probe probe;
    private final int sessions;
    private final boolean wanted;
    private final Runnable changed;
    private final Time time;
    private State state;
    private long notBefore;
    private int failures;
    private int awaited;
    private boolean failed;
    private boolean answered;

    /** @param changed hears when {@link #transactionsPerSession} or {@link #isRunning} may have */
    OverlapCheck(Probe probe, int sessions, boolean wanted, Runnable changed, Time time) {
        this.probe = probe;
        this.sessions = sessions;
        this.wanted = wanted;
        this.changed = changed;
        this.time = time;
        this.state = wanted ? State.UNPROVEN : State.PROVEN;
        this.notBefore = time.nanoTime();
    }

    int transactionsPerSession() {
        return switch (state) {
            case UNPROVEN, COMPARING -> 1;
            case OVERLAPPING -> 2;
            case PROVEN -> Integer.MAX_VALUE;
        };
    }

    boolean isRunning() {
        return state == State.OVERLAPPING || state == State.COMPARING;
    }

    boolean isDue() {
        return state == State.UNPROVEN && time.nanoTime() - notBefore >= 0;
    }

    /** After a sickness, another node may be answering. */
    void forget() {
        if (wanted && state == State.PROVEN) {
            enter(State.UNPROVEN);
        }
    }

    /** @param recall takes back the writes that wait to be written, which must not meet the reads */
    void run(Runnable recall) {
        state = State.OVERLAPPING;
        recall.run();
        changed.run();
        int reads = sessions + Math.min(sessions, MOST_OVERLAPS);
        awaited = reads;
        failed = false;
        answered = false;
        for (int i = 0; i < reads; i++) {
            probe.run(this::overlapped);
        }
    }

    private void overlapped(Probe.Result result) {
        answered |= result == Probe.Result.GO_AHEAD;
        failed |= result == Probe.Result.UNCLEAR || result == Probe.Result.SICK;
        if (--awaited > 0) {
            return;
        }
        if (failed) {
            enter(State.COMPARING);
            probe.run(this::compared);
        } else if (answered) {
            failures = 0;
            enter(State.PROVEN);
        } else {
            tryAgainAfter(AFTER_NO_VERDICT);
        }
    }

    private void compared(Probe.Result alone) {
        switch (alone) {
            case GO_AHEAD -> refused();
            // Reads tell nothing here, so the doubt budget is the only guard.
            case UNCLEAR -> enter(State.PROVEN);
            case NOT_SENT, SICK -> tryAgainAfter(AFTER_NO_VERDICT);
        }
    }

    /** Once may be chance. */
    private void refused() {
        if (++failures == 1) {
            tryAgainAfter(Duration.ZERO);
            return;
        }
        LOG.warn(
                "The SMP fails a read while another is open in its session, so each session gets one command at a time. Set"
                        + " smp.transactions-per-session to 1.");
        tryAgainAfter(FIRST_PAUSE.multipliedBy(1L << Math.min(failures - 2, MOST_DOUBLINGS)));
    }

    private void tryAgainAfter(Duration pause) {
        notBefore = time.nanoTime() + pause.toNanos();
        enter(State.UNPROVEN);
    }

    private void enter(State next) {
        state = next;
        changed.run();
    }
}
