package io.smoibridge.service.smp;

import io.smoibridge.service.metrics.BridgeMetrics;
import io.smoibridge.service.time.PipelineThread;
import io.smoibridge.service.time.Time;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Holds all requests back while the SMP is sick, since each write that it gets would become a doubt. If the sickness lasts,
 * it tries the next endpoint. Owned by the pipeline
 * thread, but for {@link #problem}.
 *
 * <pre>
 * CLOSED ── failures in a row ──▶ OPEN ── the trial is due, and probes are answered ──▶ HALF_OPEN
 *    ▲                              ▲───────── the trial fails, or reads in a row do ──────┤
 *    └───────────────────────────── the one trial write has a known outcome ──────────────┘
 * </pre>
 */
final class CircuitBreaker {

    private enum State {
        CLOSED,
        OPEN,
        HALF_OPEN
    }

    private static final Logger LOG = LoggerFactory.getLogger(CircuitBreaker.class);
    private static final int FAILURES_IN_A_ROW = 5;

    /** From the start of one trial to the next. Each may cost a doubt, and the last bounds how late a recovery is noticed. */
    private static final List<Duration> TRIAL_PAUSES =
            List.of(Duration.ofSeconds(3), Duration.ofSeconds(9), Duration.ofSeconds(24));

    private static final Duration FIRST_PROBE_PAUSE = Duration.ofMillis(50);
    private static final Duration LONGEST_PROBE_PAUSE = Duration.ofSeconds(2);

    /** Each unclear answer has a session replaced, so this is enough for them all, on default settings twice over. */
    private static final int MOST_UNCLEAR_PROBES = 16;

    /** Bounds the time that the probes add to a recovery. */
    private static final int MOST_SESSIONS_PROBED = 32;

    /** Perhaps only the probe fails. */
    private static final Duration TRIAL_DESPITE_PROBES = Duration.ofMinutes(2);

    /** Of probes that fail. It is time enough to replace sessions that were lost. */
    private static final Duration FAIL_OVER_AFTER = Duration.ofSeconds(5);

    private final FailureRuns reads = new FailureRuns();
    private final FailureRuns writes = new FailureRuns();
    private final Probe probe;
    private final Runnable failOver;
    private final int sessions;
    private final PipelineThread thread;
    private final Time time;
    private final BridgeMetrics metrics;
    private Runnable onHalfOpen = () -> {};
    private State state = State.CLOSED;

    /** Rises each time that it opens, so that an outcome from before has no say. */
    private int opening;

    private boolean openedByWrites;
    private int trials;
    private boolean paused;
    private boolean probesAwaitResume;
    private long halfOpenedAt;
    private @Nullable Permit trial;
    private volatile @Nullable String problem;

    /** @param sessions that the client uses in turn */
    CircuitBreaker(
            Probe probe, Runnable failOver, int sessions, PipelineThread thread, Time time, BridgeMetrics metrics) {
        this.probe = probe;
        this.failOver = failOver;
        this.sessions = Math.min(sessions, MOST_SESSIONS_PROBED);
        this.thread = thread;
        this.time = time;
        this.metrics = metrics;
    }

    /** For any thread: why requests are held back. Empty while they are not, and while no write is there to try. */
    Optional<String> problem() {
        return Optional.ofNullable(problem);
    }

    void onHalfOpen(Runnable listener) {
        onHalfOpen = listener;
    }

    /** No probe is sent during a pause, and its length brings no trial nearer. */
    void setPaused(boolean pause) {
        paused = pause;
        if (!pause && probesAwaitResume) {
            probesAwaitResume = false;
            new Probing().next();
        }
    }

    boolean isClosed() {
        return state == State.CLOSED;
    }

    boolean mayGrant(Permit next) {
        return state == State.CLOSED || (state == State.HALF_OPEN && (trial == null || !next.isWrite()));
    }

    void granted(Permit permit) {
        if (state == State.HALF_OPEN && permit.isWrite()) {
            trial = permit;
            problem = "the SMP was sick, and one write is being tried";
        }
    }

    boolean maySend(Permit permit) {
        return state == State.CLOSED || (state == State.HALF_OPEN && (!permit.isWrite() || permit.equals(trial)));
    }

    /** Returns the number of this send among those of its kind. */
    long sent(boolean write) {
        return (write ? writes : reads).sent();
    }

    int opening() {
        return opening;
    }

    /** A trial that ended without a verdict makes way for another. */
    void released(Permit permit) {
        if (permit.equals(trial)) {
            trial = null;
            problem = null;
        }
    }

    void succeeded(Permit permit) {
        if (state == State.HALF_OPEN && permit.sentInOpening() == opening && (permit.isWrite() || !openedByWrites)) {
            state = State.CLOSED;
            trial = null;
            problem = null;
            LOG.info("The SMP answers again, and requests flow");
        }
    }

    /**
     * Returns whether the breaker has opened with this failure.
     *
     * @param overBudget whether it is one doubt too many, though it may be no part of a run
     */
    boolean failed(Permit permit, String what, boolean overBudget) {
        if (permit.sentInOpening() != opening) {
            return false;
        }
        if (!permit.equals(trial) && !overBudget) {
            FailureRuns runs = permit.isWrite() ? writes : reads;
            if (runs.failed(permit.sendNumber(), FAILURES_IN_A_ROW) < FAILURES_IN_A_ROW) {
                return false;
            }
        }
        // With no write to try, it can stay half open long after the SMP has recovered.
        if (trials == 0
                || (state == State.CLOSED && !overBudget)
                || time.nanoTime() - halfOpenedAt > TRIAL_DESPITE_PROBES.toNanos()) {
            LOG.warn(
                    "The SMP is sick: commands keep failing, the last with {}. Requests wait in Kafka until it answers again. If it has"
                            + " never worked, `smoi-bridge check --probe` finds the settings that it needs.",
                    what);
            metrics.breakerOpened();
            openedByWrites = false;
            trials = 0;
        } else {
            failOver.run();
        }
        open(permit.isWrite(), what);
        return true;
    }

    private void open(boolean byWrite, String what) {
        state = State.OPEN;
        opening++;
        openedByWrites |= byWrite;
        trial = null;
        problem = "the SMP is sick (" + what + "), so requests wait";
        reads.forget();
        writes.forget();
        long now = time.nanoTime();
        long pause = trials == 0
                ? 0
                : TRIAL_PAUSES.get(Math.min(trials, TRIAL_PAUSES.size()) - 1).toNanos() - (now - halfOpenedAt);
        thread.after(Duration.ofNanos(Math.max(0, pause)), () -> new Probing().next());
    }

    private void halfOpen() {
        state = State.HALF_OPEN;
        problem = null;
        trials++;
        halfOpenedAt = time.nanoTime();
        onHalfOpen.run();
    }

    /** The probes before one trial. The SMP may have forgotten only some sessions, so each must answer one. */
    private final class Probing {
        private final long since = time.nanoTime();
        private long sinceAtEndpoint = since;
        private Duration pause = FIRST_PROBE_PAUSE;
        private int answeredInARow;
        private int unclear;

        void next() {
            if (paused) {
                probesAwaitResume = true;
            } else {
                probe.run(this::ended);
            }
        }

        private void ended(Probe.Result result) {
            answeredInARow = result == Probe.Result.GO_AHEAD ? answeredInARow + 1 : 0;
            if (answeredInARow == sessions
                    || (answeredInARow == 0 && unclear >= Math.max(MOST_UNCLEAR_PROBES, sessions))
                    || time.nanoTime() - since > TRIAL_DESPITE_PROBES.toNanos()) {
                halfOpen();
            } else if (result == Probe.Result.GO_AHEAD) {
                pause = FIRST_PROBE_PAUSE;
                next();
            } else if (result == Probe.Result.UNCLEAR) {
                unclear++;
                thread.after(FIRST_PROBE_PAUSE, this::next);
            } else {
                // Where no probe could be sent, the client is looking for an endpoint already.
                if (result == Probe.Result.NOT_SENT) {
                    sinceAtEndpoint = time.nanoTime();
                } else if (time.nanoTime() - sinceAtEndpoint > FAIL_OVER_AFTER.toNanos()) {
                    sinceAtEndpoint = time.nanoTime();
                    failOver.run();
                }
                thread.after(pause, this::next);
                pause = Collections.min(List.of(pause.multipliedBy(2), LONGEST_PROBE_PAUSE));
            }
        }
    }
}
