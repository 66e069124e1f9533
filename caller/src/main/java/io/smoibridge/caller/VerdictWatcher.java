package io.smoibridge.caller;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.smoibridge.schemas.Doubt;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** The waits for verdicts, up to a limit. Its reader starts with the first, so other callers need no right to the doubts. */
final class VerdictWatcher implements AutoCloseable {
    /** However short the wait, the topic is read to its end once, if Kafka answers in this time. */
    private static final Duration ONE_READING = Duration.ofSeconds(15);

    private final Map<Long, CompletableFuture<Optional<Doubt>>> open = new ConcurrentHashMap<>();
    private final CallerSettings settings;
    private final DoubtReader reader;
    private final Executor callbacks;
    private @Nullable PollThread thread;
    private long count;
    private boolean closed;

    VerdictWatcher(CallerSettings settings, Clients clients, Executor callbacks) {
        this.settings = settings;
        this.reader = new DoubtReader(settings.doubts(), clients);
        this.callbacks = callbacks;
    }

    /** Throws {@link IllegalStateException} if there is no room. */
    synchronized CompletableFuture<Optional<Doubt>> await(OutgoingRequest write, Duration wait) {
        if (closed) {
            return CompletableFuture.completedFuture(Optional.empty());
        }
        if (open.size() >= settings.maxOutstanding()) {
            throw new IllegalStateException(open.size() + " verdicts are awaited. Ask later, or raise maxOutstanding.");
        }
        CompletableFuture<Optional<Doubt>> verdict = new CompletableFuture<Optional<Doubt>>()
                .completeOnTimeout(
                        Optional.empty(), Math.max(NANOSECONDS.convert(wait), ONE_READING.toNanos()), NANOSECONDS);
        long number = count++;
        open.put(number, verdict);
        reader.watch(write, wait, verdict);
        if (thread == null) {
            thread = new PollThread("smoi-caller-doubts", reader);
        }
        // A second future, so that the application's code runs on neither the reader's thread nor the JDK's timer.
        CompletableFuture<Optional<Doubt>> result = verdict.whenCompleteAsync((doubt, failure) -> {}, callbacks);
        var unused = verdict.whenComplete((doubt, failure) -> open.remove(number));
        // The application may cancel its future.
        unused = result.whenComplete((doubt, failure) -> verdict.complete(Optional.empty()));
        return result;
    }

    @Override
    public synchronized void close() {
        closed = true;
        open.values().forEach(verdict -> verdict.complete(Optional.empty()));
        if (thread != null) {
            thread.close();
        }
    }
}
