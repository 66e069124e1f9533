package io.smoibridge.client;

import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * Decides when a login may be tried. No RETN is known to tell a wrong password from a busy SMP, and wrong passwords
 * can lock the account. So logins go one at a time unless one has just succeeded, and a refusal starts a long pause.
 * Owned by the event loop.
 */
final class LoginThrottle {
    enum Refusal {
        /** The session id was taken; another is tried at once. */
        CLASH,
        /** The password seems good, but the SMP has no room for another session. */
        FULL,
        DENIED
    }

    private static final int RETN_CLASH = 5;
    private static final int MOST_CLASHES = 3;
    private static final int MOST_DOUBLINGS = 4;
    private static final int ENDINGS_BEYOND_A_RESTART = 4;
    private static final long TRUST = Duration.ofSeconds(2).toNanos();
    private static final long ENDINGS_PERIOD = Duration.ofSeconds(30).toNanos();
    private static final long SPACING = Duration.ofMillis(500).toNanos();

    private final long firstPause;
    private long lastSuccess;
    private long pausedUntil;
    private int pauses;
    private int clashes;
    private int mostHeld;
    private long endingsSince;
    private int endings;
    private long spacedUntil;

    /** During a pause, lost sessions are still replaced up to this number. */
    private int ceiling;

    LoginThrottle(Duration firstPause, long now) {
        this.firstPause = firstPause.toNanos();
        this.lastSuccess = now - TRUST;
        this.pausedUntil = now;
        this.spacedUntil = now;
    }

    /** Given the sessions that the SMP holds for us, and the logins that await their ACK. */
    boolean allows(long now, int held, int pending) {
        if (now - spacedUntil < 0 && (pending > 0 || (held > 0 && now - lastSuccess < SPACING))) {
            return false;
        }
        return !isShut(now, held + pending) && (pending == 0 || (pauses == 0 && justSucceeded(now)));
    }

    boolean isShut(long now, int held) {
        return isPaused(now) && held >= ceiling;
    }

    boolean isPaused(long now) {
        return now - pausedUntil < 0;
    }

    /**
     * Returns whether the SMP ends more sessions than a restart of its own explains. Each login may be the cause of the next
     * ending, so logins are spaced out for a while.
     */
    boolean sessionEnded(long now, int sessions) {
        if (endings == 0 || now - endingsSince > ENDINGS_PERIOD) {
            endingsSince = now;
            endings = 0;
        }
        if (++endings < sessions + ENDINGS_BEYOND_A_RESTART) {
            return false;
        }
        spacedUntil = now + TRUST;
        return true;
    }

    /** The refusals so far say nothing about a new password. */
    void endPause(long now) {
        pausedUntil = now;
        pauses = 0;
    }

    boolean everSucceeded() {
        return mostHeld > 0;
    }

    void succeeded(long now, int held) {
        lastSuccess = now;
        clashes = 0;
        mostHeld = Math.max(mostHeld, held);
        ceiling = Math.max(ceiling, held);
        if (!isPaused(now)) {
            pauses = 0;
        }
    }

    Refusal refused(long now, int held, @Nullable Integer retn) {
        // Random ids do not clash again and again, so then the code means something else here.
        if (retn != null && retn == RETN_CLASH && ++clashes <= MOST_CLASHES) {
            return Refusal.CLASH;
        }
        boolean full = held > 0 && (held >= mostHeld || justSucceeded(now));
        ceiling = full ? held : 0;
        if (full) {
            mostHeld = held;
        }
        if (!isPaused(now)) {
            long pause = firstPause << Math.min(pauses++, MOST_DOUBLINGS);
            pausedUntil = now + pause + ThreadLocalRandom.current().nextLong(pause / 4);
        }
        return full ? Refusal.FULL : Refusal.DENIED;
    }

    private boolean justSucceeded(long now) {
        return now - lastSuccess < TRUST;
    }
}
