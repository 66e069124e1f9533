package io.smoibridge.client;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Keeps writes off a session that the SMP may have forgotten for being idle, since its answer would leave them in doubt.
 * A read goes first. Owned by the event loop.
 */
final class QuietSessions {
    /** A session is quiet after this part of {@code session-idle}, which is 15 s by default. */
    private static final int PARTS_OF_SESSION_IDLE = 20;

    /** A session that ends after a shorter rest has not ended of it. */
    private static final long SHORTEST_IDLE_LIMIT = Duration.ofSeconds(2).toNanos();

    private final Advice advice;
    private @Nullable Supplier<@Nullable Call> reads;
    private long quietAfter;
    private int forgotten;

    /** The rest after which a command has failed, until a like one succeeds and so shows that the session was the cause. */
    private long suspectRest;

    private boolean suspectWasWrite;

    QuietSessions(SmoiSettings settings, Advice advice) {
        this.advice = advice;
        this.quietAfter = settings.sessionIdle().toNanos() / PARTS_OF_SESSION_IDLE;
    }

    void checkWith(Supplier<@Nullable Call> source) {
        reads = source;
    }

    boolean isQuiet(Session session, long now) {
        return reads != null && now - session.lastHeard > quietAfter;
    }

    /** Null if there is nothing to ask. */
    @Nullable
    Call read() {
        Call read = reads == null ? null : reads.get();
        return read != null && read.spec().readOnly() ? read : null;
    }

    /** A command has cost its session, which had been quiet for so long. */
    void failedAfter(long restNanos, boolean write) {
        if (restNanos >= SHORTEST_IDLE_LIMIT) {
            forgotten++;
            suspectRest = restNanos;
            suspectWasWrite = write;
        }
    }

    void succeeded(boolean write) {
        if (suspectRest == 0 || (suspectWasWrite && !write)) {
            return;
        }
        // Once may be chance.
        quietAfter = forgotten > 1 ? Math.min(quietAfter, suspectRest / 2) : quietAfter;
        advice.give(
                Advice.Kind.SESSION_IDLE,
                "The SMP no longer knew a session that had been quiet for "
                        + TimeUnit.NANOSECONDS.toSeconds(suspectRest)
                        + " s. If it forgets idle sessions, set session-idle below its limit.");
        suspectRest = 0;
    }
}
