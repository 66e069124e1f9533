package io.smoibridge.client;

import java.security.SecureRandom;
import java.util.HexFormat;

/**
 * One login on a link. Owned by the event loop.
 *
 * <pre>
 * LOGGING_IN -> READY -> DRAINING -> LOGGING_OUT -> ENDED, and from any state to ENDED
 * </pre>
 */
final class Session {
    enum State {
        LOGGING_IN,
        READY,
        /** Takes no more commands, and logs out once nothing is awaited. */
        DRAINING,
        LOGGING_OUT,
        ENDED
    }

    private static final SecureRandom IDS = new SecureRandom();

    int id = randomId();
    State state = State.LOGGING_IN;

    /** Transactions whose ACK is still wanted, late ones included. */
    int awaited;

    /** Commands that hold one of the session's slots. */
    int busy;

    /** Its latest ACKs whose codes the catalogue lacks. */
    int unlistedInARow;

    /** Whether a read is finding out if the SMP still knows it. */
    boolean beingChecked;

    /** How long it had been unheard when its present run of commands began. */
    long rested;

    long lastSent;
    long lastHeard;

    Session(long now) {
        lastSent = now;
        lastHeard = now;
    }

    /** Random across instances and restarts, as an SMP may keep results by id. The sign bit stays clear. */
    static int randomId() {
        return IDS.nextInt(1, Integer.MAX_VALUE);
    }

    @Override
    public String toString() {
        return HexFormat.of().withUpperCase().toHexDigits(id);
    }
}
