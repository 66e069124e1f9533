package io.smoibridge.harness.host;

import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Blocking waits with a limit, whose failure says what was awaited. */
public final class Waits {
    /** Generous, since the machine may be busy. A wait that succeeds does not take it. */
    public static final Duration PATIENCE = Duration.ofMinutes(2);

    private static final Duration INTERVAL = Duration.ofMillis(20);

    private Waits() {}

    public static void until(String what, BooleanSupplier condition) {
        if (!within(PATIENCE, condition)) {
            throw gaveUp(what, null);
        }
    }

    /** Whether the condition came true in time. */
    public static boolean within(Duration limit, BooleanSupplier condition) {
        long start = System.nanoTime();
        while (!condition.getAsBoolean()) {
            if (System.nanoTime() - start > limit.toNanos()) {
                return false;
            }
            pause(INTERVAL);
        }
        return true;
    }

    public static <T> T result(String what, Future<T> future) {
        try {
            return future.get(PATIENCE.toSeconds(), TimeUnit.SECONDS);
        } catch (ExecutionException e) {
            throw new HarnessException("Failed while waiting for " + what + ": " + e.getCause(), e.getCause());
        } catch (TimeoutException e) {
            throw gaveUp(what, e);
        } catch (InterruptedException e) {
            throw interrupted(e);
        }
    }

    public static void pause(Duration time) {
        try {
            TimeUnit.NANOSECONDS.sleep(time.toNanos());
        } catch (InterruptedException e) {
            throw interrupted(e);
        }
    }

    private static HarnessException gaveUp(String what, @Nullable Throwable cause) {
        return new HarnessException("Waited " + PATIENCE.toSeconds() + " s in vain for " + what + ".", cause);
    }

    private static HarnessException interrupted(InterruptedException cause) {
        Thread.currentThread().interrupt();
        return new HarnessException("Interrupted.", cause);
    }
}
