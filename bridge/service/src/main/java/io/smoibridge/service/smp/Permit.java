package io.smoibridge.service.smp;

import org.jspecify.annotations.Nullable;

/**
 * One request's right to one slot at the SMP, for one send. Its holder reports how that send ended, which is what the
 * adaptive limit and the breaker go by. Owned by the pipeline thread.
 *
 * <pre>
 * WAITING ──→ GRANTED ──→ SENT ──→ RELEASED      it may be released in any state
 * </pre>
 */
public final class Permit {

    public interface Holder {
        /** May come within {@link PermitLane#acquire}. */
        void granted(Permit permit);

        /** The record key without its quotes. If the send fails, the probe asks about this subscriber. */
        default byte @Nullable [] key() {
            return null;
        }
    }

    private enum State {
        WAITING,
        GRANTED,
        SENT,
        RELEASED;

        State to(State next) {
            boolean legal =
                    switch (next) {
                        case WAITING -> false;
                        case GRANTED -> this == WAITING;
                        case SENT -> this == GRANTED;
                        case RELEASED -> true;
                    };
            if (!legal) {
                throw new IllegalStateException("A permit cannot go from " + this + " to " + next);
            }
            return next;
        }
    }

    private final InFlightLimiter limiter;
    private final PermitLane lane;
    private final Holder holder;
    private final boolean write;
    private State state = State.WAITING;
    private long sentAt;
    private int inFlightAtSend;
    private int sentInOpening;
    private long sendNumber;

    Permit(InFlightLimiter limiter, PermitLane lane, Holder holder, boolean write) {
        this.limiter = limiter;
        this.lane = lane;
        this.holder = holder;
        this.write = write;
    }

    /** Call it just before the send. If it returns false, a pause or a sickness of the SMP has begun meanwhile: release it and ask anew. */
    public boolean trySend() {
        return limiter.send(this);
    }

    /** The outcome is known, whether the SMP ran the command or refused it. */
    public void answered(String command, long firstPartNanos, long wholeNanos) {
        limiter.answered(this, command, firstPartNanos, wholeNanos);
    }

    public void busy() {
        limiter.busy(this);
    }

    /** The outcome is not known, or the session was dead. {@code what} completes "failed with". */
    public void failed(boolean timedOut, String what) {
        limiter.failed(this, timedOut, what);
    }

    /** Gives the slot back, or stops waiting for it. Only the first release counts. */
    public void release() {
        State before = state;
        state = state.to(State.RELEASED);
        if (before == State.WAITING) {
            lane.withdraw(this);
        } else if (before != State.RELEASED) {
            lane.released(this, before == State.SENT);
        }
    }

    void grant() {
        state = state.to(State.GRANTED);
        lane.granted(this, holder);
    }

    void sent(long now, int inFlight, int opening, long number) {
        state = state.to(State.SENT);
        sentAt = now;
        inFlightAtSend = inFlight;
        sentInOpening = opening;
        sendNumber = number;
    }

    PermitLane lane() {
        return lane;
    }

    byte @Nullable [] key() {
        return holder.key();
    }

    boolean isWrite() {
        return write;
    }

    long sentAt() {
        return sentAt;
    }

    int inFlightAtSend() {
        return inFlightAtSend;
    }

    int sentInOpening() {
        return sentInOpening;
    }

    long sendNumber() {
        return sendNumber;
    }
}
