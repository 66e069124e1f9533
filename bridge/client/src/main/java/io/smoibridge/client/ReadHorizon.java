package io.smoibridge.client;

import java.time.Duration;

/**
 * The time up to which the sockets are known to have been read. A process that wakes from a freeze finds every deadline
 * passed and the ACKs waiting, so time-outs are judged by this and not by the clock. Owned by the event loop.
 */
final class ReadHorizon {
    /** A gap between ticks that counts as a freeze, and the time then given to what full buffers held back. */
    private static final long FREEZE = Duration.ofMillis(500).toNanos();

    private long lastTick;
    private long horizon;
    private long heldUntil;
    private boolean held;

    ReadHorizon(long now) {
        lastTick = now;
        horizon = now;
    }

    /** The loop reads its sockets between any two ticks, so the previous tick is a safe horizon. */
    long tick(long now) {
        if (held) {
            held = lastTick - heldUntil < 0;
        }
        if (!held) {
            horizon = lastTick;
            held = now - lastTick > FREEZE;
            heldUntil = now + FREEZE;
        }
        lastTick = now;
        return horizon;
    }
}
