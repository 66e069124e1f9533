package io.smoibridge.simulator;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.smoibridge.codec.frame.CorruptFrameException;
import io.smoibridge.codec.frame.Frame;
import io.smoibridge.codec.frame.FrameDecoder;
import io.smoibridge.codec.frame.Packet;
import io.smoibridge.simulator.prepaid.Outcome;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One client's connection: bytes to packets, and one write for all that was sent in a turn of the loop. It stops
 * reading while the client does not. The event loop owns it.
 */
final class Link extends ChannelInboundHandlerAdapter {
    private static final Logger LOG = LoggerFactory.getLogger(Link.class);

    private final int number;
    private final Channel channel;
    private final Smp smp;
    private final boolean onSecondPort;
    private final FrameDecoder decoder = new FrameDecoder(true);
    private final ByteBuf in = Unpooled.buffer();
    private @Nullable ByteBuf out;
    private boolean silent;
    private boolean closed;
    private int open;
    private int busySessions;

    Link(int number, Channel channel, Smp smp, boolean onSecondPort) {
        this.onSecondPort = onSecondPort;
        this.number = number;
        this.channel = channel;
        this.smp = smp;
    }

    int number() {
        return number;
    }

    boolean isOnSecondPort() {
        return onSecondPort;
    }

    int open() {
        return open;
    }

    int busySessions() {
        return busySessions;
    }

    void countOpen(int transactions, int sessions) {
        open += transactions;
        busySessions += sessions;
    }

    boolean isSilent() {
        return silent;
    }

    /** A silent link neither reads nor writes. What piles up on both sides flows when the silence ends. */
    void setSilent(boolean value) {
        silent = value;
        regulateReading();
        flush();
        readPackets();
    }

    void answer(Frame request, int sessionId, String command, Outcome outcome) {
        send(smp.acks.ack(request, sessionId, command, outcome));
    }

    void send(Packet packet) {
        if (closed) {
            return;
        }
        if (out == null) {
            out = channel.alloc().ioBuffer(4_096);
            channel.eventLoop().execute(this::flush);
        }
        smp.acks.encode(packet, out);
        if (packet instanceof Frame && smp.habits.has(Habit.WRONG_CHECKSUM)) {
            spoilChecksum();
        }
    }

    void sendWithWrongChecksum(Frame frame) {
        send(frame);
        spoilChecksum();
    }

    private void spoilChecksum() {
        if (out != null && !closed) {
            int last = out.writerIndex() - 1;
            out.setByte(last, out.getByte(last) == '0' ? '1' : '0');
        }
    }

    /** What was sent before still goes out; what has not been read yet is lost. */
    void close() {
        flush();
        closed = true;
        channel.close().addListener(ChannelFutureListener.FIRE_EXCEPTION_ON_FAILURE);
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        ByteBuf bytes = (ByteBuf) message;
        in.writeBytes(bytes);
        bytes.release();
        readPackets();
    }

    @Override
    public void channelWritabilityChanged(ChannelHandlerContext context) {
        regulateReading();
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        closed = true;
        in.release();
        if (out != null) {
            out.release();
            out = null;
        }
        smp.sessions.forget(session -> session.link() == this);
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        if (cause instanceof IOException || cause.getCause() instanceof IOException) {
            LOG.debug("Connection {} failed: {}", number, cause.toString());
        } else {
            LOG.error("Connection {} failed", number, cause);
        }
        close();
    }

    private void readPackets() {
        try {
            while (!silent && !closed) {
                Packet packet = decoder.decode(in);
                if (packet == null) {
                    in.discardReadBytes();
                    return;
                }
                smp.reception.receive(this, packet);
            }
        } catch (CorruptFrameException e) {
            smp.counters.violation(String.valueOf(e.getMessage()));
            close();
        }
    }

    private void flush() {
        ByteBuf bytes = out;
        if (bytes != null && !silent) {
            out = null;
            channel.writeAndFlush(bytes).addListener(ChannelFutureListener.CLOSE_ON_FAILURE);
        }
    }

    private void regulateReading() {
        channel.config().setAutoRead(!silent && channel.isWritable());
    }
}
