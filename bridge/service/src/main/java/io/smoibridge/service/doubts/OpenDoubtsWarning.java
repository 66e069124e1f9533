package io.smoibridge.service.doubts;

import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Warns that doubts are open. They come in bursts, so it waits for the count to stop rising and then warns once. For one
 * thread.
 */
final class OpenDoubtsWarning {
    static final Duration QUIET = Duration.ofSeconds(3);

    /** A count that never stops rising is reported all the same. */
    static final Duration LONGEST_WAIT = Duration.ofSeconds(30);

    static final Duration BETWEEN_WARNINGS = Duration.ofMinutes(10);

    private final Consumer<String> warn;
    private int count;
    private boolean pending;
    private long firstRise;
    private long lastRise;
    private @Nullable Long warnedAt;

    OpenDoubtsWarning(Consumer<String> warn) {
        this.warn = warn;
    }

    void observe(int open, long nanoTime) {
        if (open > count) {
            firstRise = pending ? firstRise : nanoTime;
            lastRise = nanoTime;
            pending = true;
        }
        count = open;
        pending &= open > 0;
        if (pending && isDue(nanoTime)) {
            pending = false;
            warnedAt = nanoTime;
            warn.accept((open == 1 ? "1 write is" : open + " writes are") + " in doubt, and may or may not have run."
                    + " `smoi-bridge doubts list` shows which, and docs/doubts.md says how to settle a doubt.");
        }
    }

    /** Whether {@link #observe} should be called again soon, even if the count stays the same. */
    boolean isPending() {
        return pending;
    }

    private boolean isDue(long now) {
        return (now - lastRise >= QUIET.toNanos() || now - firstRise >= LONGEST_WAIT.toNanos())
                && (warnedAt == null || now - warnedAt >= BETWEEN_WARNINGS.toNanos());
    }
}
