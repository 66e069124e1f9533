package io.smoibridge.service.flow;

/**
 * One request's right to one slot at the SMP. Owned by the pipeline thread.
 *
 * <pre>
 * WAITING ──→ GRANTED ──→ RELEASED
 *    └───────────────────────▲
 * </pre>
 */
public final class Permit {

    /** In place of an ACK's time, where none came. */
    public static final long NO_ACK = Long.MAX_VALUE;

    public interface Holder {
        /** May come within {@link PermitLane#acquire}. */
        void granted(Permit permit);
    }

    private enum State {
        WAITING,
        GRANTED,
        RELEASED
    }

    private final PermitLane lane;
    private final Holder holder;
    private State state = State.WAITING;

    Permit(PermitLane lane, Holder holder) {
        this.lane = lane;
        this.holder = holder;
    }

    /** Gives the slot back unused, or stops waiting for it. Only the first release counts. */
    public void release() {
        release(NO_ACK);
    }

    /** Gives the slot back, and says how long the SMP took to answer. */
    public void release(long ackNanos) {
        State before = state;
        state = State.RELEASED;
        if (before == State.WAITING) {
            lane.withdraw(this);
        } else if (before == State.GRANTED) {
            lane.released(ackNanos);
        }
    }

    void grant() {
        state = State.GRANTED;
        lane.granted(this, holder);
    }

    PermitLane lane() {
        return lane;
    }
}
