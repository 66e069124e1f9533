package io.smoibridge.caller;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.ReplyError;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.Status;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import org.apache.kafka.common.errors.RetriableException;
import org.jspecify.annotations.Nullable;

/** One request, from its first try to its one outcome. Every thread of the caller reports here, under this object's lock. */
final class PendingRequest implements RequestWriter.Listener {
    private static final long PAUSE_AFTER_FAILURE_MILLIS = 1_000;

    /** Writes the record of the try with that number, and reports back. */
    private final ObjIntConsumer<PendingRequest> write;

    private final OutgoingRequest request;
    private final Consumer<Reply> parts;
    private final CallerThreads threads;
    private final long timeoutMillis;
    private final CompletableFuture<Reply> outcome = new CompletableFuture<>();
    private final Tries tries = new Tries();
    private long resendMillis;
    private @Nullable Future<?> nextTry;
    private @Nullable Future<?> timeout;
    private Source position;
    private String lastNews = "Kafka has not confirmed the request.";

    PendingRequest(
            OutgoingRequest request,
            ObjIntConsumer<PendingRequest> write,
            Consumer<Reply> parts,
            CallerSettings settings,
            CallerThreads threads) {
        this.request = request;
        this.write = write;
        this.parts = parts;
        this.threads = threads;
        this.timeoutMillis = settings.timeout().toMillis();
        this.resendMillis = settings.resendAfter().toMillis();
        this.position = new Source(request.topic(), -1, -1L);
    }

    /** It completes under the lock, so the application must not see it. */
    CompletableFuture<Reply> outcome() {
        return outcome;
    }

    synchronized void start() {
        restartTimeout();
        tryAfter(0);
    }

    private void sendTry() {
        int attempt;
        synchronized (this) {
            if (outcome.isDone()) {
                return;
            }
            attempt = tries.begin();
        }
        write.accept(this, attempt);
    }

    /** The wait for a reply starts only here, so that no resends pile up in the producer while Kafka is away. */
    @Override
    public synchronized void written(Source at) {
        position = at;
        lastNews = "Is a bridge running and ready?";
        tryAfter(resendMillis);
        resendMillis *= 2;
    }

    @Override
    public synchronized void notWritten(int attempt, Exception cause) {
        Reply settled = tries.withdraw(attempt);
        if (settled != null) {
            end(settled);
        } else if (tries.anyUnanswered() || cause instanceof RetriableException) {
            perhapsWritten(cause);
        } else {
            stopTimers();
            outcome.completeExceptionally(
                    new RequestNotSentException("Kafka refused the request: " + cause.getMessage(), cause));
        }
    }

    @Override
    public synchronized void perhapsWritten(Exception cause) {
        lastNews = "Kafka's producer failed: " + cause.getMessage();
        tryAfter(Math.min(resendMillis, PAUSE_AFTER_FAILURE_MILLIS));
    }

    synchronized void replied(int attempt, Reply reply) {
        if (outcome.isDone()) {
            return;
        }
        if (reply.getStatus() == Status.IN_PROGRESS) {
            restartTimeout();
            tryAfter(resendMillis);
            parts.accept(reply);
            return;
        }
        Reply settled = tries.answer(attempt, reply);
        if (settled != null) {
            end(settled);
        } else {
            lastNews = "One try was rejected, but another is unanswered.";
        }
    }

    /** The try stays unanswered, and a resend fetches the reply again. */
    synchronized void replyUnreadable(RuntimeException cause) {
        lastNews = "A reply could not be read: " + cause.getMessage();
    }

    synchronized void giveUp(String why) {
        if (!outcome.isDone()) {
            end(Reply.newBuilder()
                    .setRequestId(request.id())
                    .setCommand(request.command())
                    .setStatus(Status.UNKNOWN)
                    .setError(new ReplyError(SmoiCaller.NO_REPLY, why + " " + lastNews))
                    .setSource(position)
                    .build());
        }
    }

    private void end(Reply reply) {
        stopTimers();
        outcome.complete(reply);
    }

    private void tryAfter(long millis) {
        cancel(nextTry);
        if (!outcome.isDone()) {
            nextTry = threads.sender().schedule(this::sendTry, millis, MILLISECONDS);
        }
    }

    private void restartTimeout() {
        cancel(timeout);
        timeout = threads.timer().schedule(this::timeOut, timeoutMillis, MILLISECONDS);
    }

    private void timeOut() {
        giveUp("No reply within "
                + (timeoutMillis % 1_000 == 0 ? timeoutMillis / 1_000 + " s." : timeoutMillis + " ms."));
    }

    private void stopTimers() {
        cancel(nextTry);
        cancel(timeout);
    }

    private static void cancel(@Nullable Future<?> task) {
        if (task != null) {
            task.cancel(false);
        }
    }
}
