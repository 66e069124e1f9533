package io.smoibridge.client;

import io.netty.channel.Channel;
import io.netty.channel.EventLoop;
import io.smoibridge.codec.frame.Frame;
import io.smoibridge.codec.frame.TransactionControl;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** A connection that asks one thing at a time and blocks for the answer. The event loop owns the fields. */
final class ProbeConnection implements SmoiChannelHandler.Listener {
    private final EventLoop loop;
    private final Duration timeout;
    private final FrameCodec codec;
    private final SmoiChannelHandler handler;
    private CompletableFuture<Frame> answer = new CompletableFuture<>();
    private int awaitedId;
    private @Nullable String closedBy;

    private ProbeConnection(Channel channel, SmoiSettings settings) {
        this.loop = channel.eventLoop();
        this.timeout = settings.ackTimeout();
        this.codec = new FrameCodec(settings);
        this.handler = new SmoiChannelHandler(channel, () -> settings, this);
    }

    static ProbeConnection open(Channel channel, SmoiSettings settings) {
        ProbeConnection connection = new ProbeConnection(channel, settings);
        connection.handler.open();
        return connection;
    }

    /** The last part of the ACK. */
    Frame ask(Frame request) throws IOException {
        CompletableFuture<Frame> ack = new CompletableFuture<>();
        loop.execute(() -> {
            answer = ack;
            awaitedId = request.transactionId();
            if (closedBy == null) {
                handler.send(request);
            } else {
                closed(closedBy);
            }
        });
        try {
            return ack.get(timeout.toMillis(), TimeUnit.MILLISECONDS);
        } catch (ExecutionException e) {
            throw new IOException(e);
        } catch (TimeoutException e) {
            throw new SocketTimeoutException("no answer within " + timeout.toMillis() + " ms");
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("interrupted");
        }
    }

    /** A Netty loop that is stopped while it is busy can end without closing its sockets. */
    void close() {
        loop.execute(() -> handler.close("the probe is over"));
    }

    @Override
    public void received(Frame frame, long now) {
        if (frame.transactionId() == awaitedId
                && frame.transactionControl() == TransactionControl.TXEND
                && TransactionTable.isAnswer(frame, codec.read(frame))) {
            answer.complete(frame);
        }
    }

    @Override
    public void drained() {}

    @Override
    public void closed(String cause) {
        closedBy = cause;
        answer.completeExceptionally(new IOException(cause));
    }
}
