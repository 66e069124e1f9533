package io.smoibridge.caller;

import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Request;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.header.Header;

/**
 * Sends requests to the bridge through Kafka, and gives each its final reply. Thread-safe: make one for each route, and
 * keep it for as long as the application runs.
 *
 * <pre>{@code
 * Reply reply = smoi.send(Commands.topUp("order-4711", "13900001234", 500)).join();
 * }</pre>
 */
public final class SmoiCaller implements AutoCloseable {
    /** The error code of the {@code UNKNOWN} reply that stands in for one that did not come. */
    public static final String NO_REPLY = "NO_REPLY";

    private static final Duration CLOSE_WAIT = Duration.ofSeconds(10);

    private final CallerSettings settings;
    private final Clients clients;
    private final CallerThreads threads = new CallerThreads();
    private final RequestWriter writer;
    private final OutstandingRequests outstanding;
    private final PollThread replies;
    private final VerdictWatcher verdicts;

    SmoiCaller(CallerSettings settings, Clients clients) {
        this.settings = settings;
        this.clients = clients;
        // Positioned before anything can be sent, so that no reply is passed over.
        TopicTail tail = TopicTail.open(clients.consumer(), settings.replies());
        try {
            tail.requireTopic(settings.requests());
            writer = RequestWriter.open(clients::producer, settings.requests());
        } catch (RuntimeException e) {
            tail.close();
            throw e;
        }
        outstanding = new OutstandingRequests(settings, writer, threads);
        verdicts = new VerdictWatcher(settings, clients, threads.callbacks());
        replies = new PollThread("smoi-caller-replies", new ReplyReader(tail, clients.replies(), outstanding));
    }

    /**
     * Connects with the default topics and settings.
     *
     * @throws KafkaException if Kafka does not answer or refuses, or a topic is missing
     */
    public static SmoiCaller connect(String bootstrapServers) {
        return builder(bootstrapServers).connect();
    }

    public static CallerBuilder builder(String bootstrapServers) {
        return new CallerBuilder(bootstrapServers);
    }

    /**
     * Sends the request, again under the same id if no reply comes, and never blocks. The request is copied first.
     *
     * <p>After a time-out or {@link #close}, the reply is {@code UNKNOWN} with the code {@link #NO_REPLY}: the write may
     * have run, and sending the same request again is the safe way to find out. The future fails only with {@link
     * RequestNotSentException}. Cancelling it ends the resends, but does not withdraw the request.
     *
     * @param headers for the request's record, such as {@code traceparent}
     */
    public CompletableFuture<Reply> send(Request request, Header... headers) {
        return send(request, List.of(headers), part -> {});
    }

    /** @param parts gets each streamed part, on the thread that reads replies, and must not block */
    CompletableFuture<Reply> send(Request request, List<Header> headers, Consumer<Reply> parts) {
        try {
            return outstanding.add(OutgoingRequest.of(request, headers, settings), parts);
        } catch (RequestNotSentException e) {
            return CompletableFuture.failedFuture(e);
        }
    }

    /**
     * Waits for the verdict on a write that the bridge answered with {@code UNKNOWN}, and finds one that was given
     * earlier. The result is the doubt once it is {@code APPLIED} or {@code NOT_APPLIED}, or empty if the wait or this
     * caller ends first. The future fails if the doubts topic is missing or may not be read, or if the id belongs to a write with other numbers.
     */
    public CompletableFuture<Optional<Doubt>> verdict(Request write, Duration wait) {
        try {
            return verdicts.await(OutgoingRequest.of(write, List.of(), settings), wait);
        } catch (RequestNotSentException | IllegalStateException e) {
            return CompletableFuture.failedFuture(e);
        }
    }

    /** As {@link #close(Duration)}, with a wait of 10 s. */
    @Override
    public void close() {
        close(CLOSE_WAIT);
    }

    /** Takes no more requests, and waits so long for outstanding replies. The rest end {@code UNKNOWN}. */
    public void close(Duration wait) {
        long start = System.nanoTime();
        outstanding.close(wait);
        verdicts.close();
        replies.close();
        threads.close();
        writer.close(wait.minusNanos(System.nanoTime() - start));
    }

    NotificationReader notifications() {
        return new NotificationReader(clients, settings.notifications());
    }

    boolean isClosed() {
        return outstanding.isClosed();
    }
}
