package io.smoibridge.caller;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.smoibridge.schemas.Reply;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The requests whose futures are still open, up to a limit. Thread-safe. */
final class OutstandingRequests {
    /** {@code result} is the application's own future. */
    private record Entry(PendingRequest pending, CompletableFuture<Reply> result) {
        /** For an outcome that is complete. */
        void deliver() {
            var unused = pending.outcome()
                    .handle((reply, failure) ->
                            failure == null ? result.complete(reply) : result.completeExceptionally(failure));
        }
    }

    private final UUID caller = UUID.randomUUID();
    private final Map<Long, Entry> entries = new ConcurrentHashMap<>();
    private final CallerSettings settings;
    private final RequestWriter writer;
    private final CallerThreads threads;
    private final Semaphore room;
    private long count;
    private volatile boolean closed;

    OutstandingRequests(CallerSettings settings, RequestWriter writer, CallerThreads threads) {
        this.settings = settings;
        this.writer = writer;
        this.threads = threads;
        this.room = new Semaphore(settings.maxOutstanding());
    }

    /** Throws {@link RequestNotSentException} if there is no room. */
    synchronized CompletableFuture<Reply> add(OutgoingRequest request, Consumer<Reply> parts) {
        if (closed) {
            throw new RequestNotSentException("The caller is closed.", null);
        }
        if (!room.tryAcquire()) {
            throw new RequestNotSentException(
                    settings.maxOutstanding()
                            + " requests await their replies. Send it later, or raise maxOutstanding.",
                    null);
        }
        long number = count++;
        PendingRequest pending = new PendingRequest(
                request,
                (listener, attempt) -> writer.write(
                        request.record(new Correlation(caller, number, attempt).header()), attempt, listener),
                parts,
                settings,
                threads);
        Entry entry = new Entry(pending, new CompletableFuture<>());
        entries.put(number, entry);
        var unused =
                pending.outcome().whenCompleteAsync((reply, failure) -> finish(number, entry), threads.callbacks());
        unused = entry.result().whenComplete((reply, failure) -> pending.giveUp("The application stopped waiting."));
        pending.start();
        return entry.result();
    }

    /** The room is given back first, so that the application's callback can use it. */
    private void finish(long number, Entry entry) {
        room.release();
        entry.deliver();
        entries.remove(number);
    }

    /** Null where the request is another caller's, or is over. */
    @Nullable
    PendingRequest find(Correlation correlation) {
        Entry entry = correlation.caller().equals(caller) ? entries.get(correlation.request()) : null;
        return entry == null ? null : entry.pending();
    }

    boolean isClosed() {
        return closed;
    }

    /** Every future is complete when this returns. */
    void close(Duration wait) {
        List<Entry> open;
        synchronized (this) {
            closed = true;
            open = List.copyOf(entries.values());
        }
        try {
            CompletableFuture.allOf(open.stream()
                            .map(entry -> entry.pending().outcome())
                            .toArray(CompletableFuture<?>[]::new))
                    .get(NANOSECONDS.convert(wait), NANOSECONDS);
        } catch (ExecutionException | TimeoutException e) {
            // Each future tells its own end.
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        open.forEach(entry -> entry.pending().giveUp("The caller was closed before a reply came."));
        open.forEach(Entry::deliver);
    }
}
