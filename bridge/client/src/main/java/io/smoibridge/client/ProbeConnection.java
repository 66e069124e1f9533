package io.smoibridge.client;

import static java.util.Objects.requireNonNull;

import io.netty.channel.Channel;
import io.netty.channel.EventLoop;
import io.smoibridge.codec.frame.Frame;
import io.smoibridge.codec.frame.Heartbeat;
import io.smoibridge.codec.frame.Packet;
import io.smoibridge.codec.frame.SessionControl;
import io.smoibridge.codec.frame.TransactionControl;
import io.smoibridge.codec.mml.Message;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A connection on which another thread asks, and blocks for the answers. The event loop owns the fields that are not volatile. */
final class ProbeConnection implements SmoiChannelHandler.Listener {
    /** @param frame the ACK's last part */
    record Answer(Frame frame, Message ack, Duration took) {
        boolean succeeded() {
            return ack.retn() != null && ack.retn() == 0;
        }
    }

    private record Question(CompletableFuture<Answer> answer, long askedAt, boolean hasOnePart) {}

    private final EventLoop loop;
    private final SmoiSettings settings;
    private final FrameCodec codec;
    private final SmoiChannelHandler handler;
    private final Map<Integer, Question> open = new HashMap<>();
    private final AtomicInteger lastId = new AtomicInteger();
    private final CompletableFuture<Void> echo = new CompletableFuture<>();
    private boolean endsWithTxbeg;
    private volatile @Nullable String closedBy;
    private volatile boolean corrupt;
    private volatile boolean wrongChecksum;
    private volatile @Nullable Answer stray;

    private ProbeConnection(Channel channel, SmoiSettings settings) {
        this.loop = channel.eventLoop();
        this.settings = settings;
        this.codec = new FrameCodec(settings);
        this.handler = new SmoiChannelHandler(channel, () -> settings, this);
    }

    /** Throws whatever kept it from connecting, wrapped as Reactor does. */
    static ProbeConnection open(SmoiSettings settings, Endpoint endpoint, EventLoop loop) {
        return requireNonNull(new SmoiConnector(settings, loop)
                .dial(endpoint)
                .map(channel -> {
                    ProbeConnection connection = new ProbeConnection(channel, settings);
                    connection.handler.open();
                    return connection;
                })
                .block());
    }

    int nextId() {
        return lastId.incrementAndGet();
    }

    /** The exception's message says what came in place of an answer. */
    Answer ask(Frame request, Duration patience) throws IOException {
        return await(send(List.of(request)).get(0), patience);
    }

    /** Writes the requests at once, and gives the answers that come in time. */
    List<Answer> askAll(List<Frame> requests, Duration patience) {
        List<CompletableFuture<Answer>> answers = send(requests);
        CompletableFuture.allOf(answers.toArray(CompletableFuture<?>[]::new))
                .exceptionally(closed -> null)
                .completeOnTimeout(null, patience.toMillis(), TimeUnit.MILLISECONDS)
                .join();
        return answers.stream()
                .filter(answer -> answer.isDone() && !answer.isCompletedExceptionally())
                .map(CompletableFuture::join)
                .toList();
    }

    boolean echoes(Duration patience) {
        loop.execute(() -> handler.send(Heartbeat.INSTANCE));
        return echo.thenApply(heard -> true)
                .completeOnTimeout(false, patience.toMillis(), TimeUnit.MILLISECONDS)
                .join();
    }

    /** The latest frame that looked like an answer and ended no transaction. */
    @Nullable
    Answer stray() {
        return stray;
    }

    boolean isClosed() {
        return closedBy != null;
    }

    /** Whether the peer's bytes ended the connection. */
    boolean wasCorrupt() {
        return corrupt;
    }

    boolean sawWrongChecksum() {
        return wrongChecksum;
    }

    /** A Netty loop that is stopped while it is busy can end without closing its sockets. */
    void close() {
        loop.submit(() -> handler.close("the probe is over")).awaitUninterruptibly();
    }

    private List<CompletableFuture<Answer>> send(List<Frame> requests) {
        List<CompletableFuture<Answer>> answers = requests.stream()
                .map(request -> new CompletableFuture<Answer>())
                .toList();
        loop.execute(() -> {
            stray = null;
            for (int i = 0; i < requests.size(); i++) {
                boolean login = requests.get(i).sessionControl() == SessionControl.DLGLGN;
                open.put(requests.get(i).transactionId(), new Question(answers.get(i), System.nanoTime(), login));
            }
            String cause = closedBy;
            if (cause == null) {
                handler.send(requests);
            } else {
                closed(cause, corrupt);
            }
        });
        return answers;
    }

    private Answer await(CompletableFuture<Answer> answer, Duration patience) throws IOException {
        try {
            return answer.get(patience.toMillis(), TimeUnit.MILLISECONDS);
        } catch (ExecutionException e) {
            throw new IOException(closedBy + instead());
        } catch (TimeoutException e) {
            throw new SocketTimeoutException("no answer within " + patience.toMillis() + " ms" + instead());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("interrupted");
        }
    }

    private String instead() {
        Answer came = stray;
        return came == null
                ? ""
                : ". " + Symptoms.ofStray(settings, came.frame(), came.ack()).replaceFirst("\\.$", "");
    }

    @Override
    public void received(Frame frame, long now) {
        Message ack = codec.read(frame);
        if (!TransactionTable.isAnswer(frame, ack)) {
            return;
        }
        Question question = open.get(frame.transactionId());
        boolean txbeg = frame.transactionControl() == TransactionControl.TXBEG;
        endsWithTxbeg |= txbeg && question != null && question.hasOnePart();
        if (question != null && (txbeg ? endsWithTxbeg : frame.transactionControl() == TransactionControl.TXEND)) {
            open.remove(frame.transactionId());
            question.answer().complete(new Answer(frame, ack, Duration.ofNanos(now - question.askedAt())));
        } else {
            stray = new Answer(frame, ack, Duration.ZERO);
        }
    }

    @Override
    public Consumer<byte[]> tap() {
        return bytes -> {
            Packet packet = FrameMask.decode(bytes, false);
            if (packet instanceof Heartbeat) {
                echo.complete(null);
            }
            if (packet != null && FrameMask.decode(bytes, true) == null) {
                wrongChecksum = true;
            }
        };
    }

    @Override
    public void drained() {}

    @Override
    public void closed(String cause, boolean byCorruptFrame) {
        corrupt = byCorruptFrame;
        closedBy = cause;
        open.values().forEach(question -> question.answer().completeExceptionally(new IOException(cause)));
        open.clear();
    }
}
