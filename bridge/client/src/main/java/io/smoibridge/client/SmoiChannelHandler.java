package io.smoibridge.client;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.handler.codec.ByteToMessageDecoder;
import io.smoibridge.codec.frame.CorruptFrameException;
import io.smoibridge.codec.frame.Frame;
import io.smoibridge.codec.frame.FrameDecoder;
import io.smoibridge.codec.frame.FrameEncoder;
import io.smoibridge.codec.frame.Heartbeat;
import io.smoibridge.codec.frame.Packet;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import reactor.netty.NettyPipeline;

/** One socket, as packets in and out. Owned by the event loop. */
final class SmoiChannelHandler extends ByteToMessageDecoder {
    interface Listener {
        void received(Frame frame, long now);

        /** The socket has taken bytes that it had no room for at first. */
        void drained();

        /**
         * Called once, and last.
         *
         * @param corrupt whether the peer's bytes were the cause
         */
        void closed(String cause, boolean corrupt);

        /** A listener that has its own use for each packet's bytes gives a consumer of them. */
        default @Nullable Consumer<byte[]> tap() {
            return null;
        }
    }

    /** A frame's header, padding and checksum take no more than this. */
    static final int FRAME_OVERHEAD = 84;

    private static final FrameEncoder ENCODER = new FrameEncoder();

    private final Channel channel;
    private final Listener listener;
    private final FrameDecoder decoder;
    private final Supplier<SmoiSettings> inForce;
    private final @Nullable WireTrace trace;
    private final int tracedAs;
    private final HeartbeatState heartbeat;
    private ChannelFuture lastWrite;
    private boolean closed;
    private boolean corrupt;
    private boolean hungUp;

    SmoiChannelHandler(Channel channel, Supplier<SmoiSettings> inForce, Listener listener) {
        SmoiSettings settings = inForce.get();
        this.channel = channel;
        this.listener = listener;
        this.decoder = new FrameDecoder(settings.verifyChecksum());
        this.inForce = inForce;
        this.trace = settings.trace();
        this.tracedAs = trace == null ? 0 : trace.opened();
        this.heartbeat = new HeartbeatState(settings, System.nanoTime());
        this.lastWrite = channel.newSucceededFuture();
    }

    /** Reads without demand: a frame is either awaited by a call, which bounds them, or is passed on at once. */
    void open() {
        if (!channel.isActive()) {
            hungUp = true;
            abort("the SMP closed the connection");
            return;
        }
        channel.pipeline().addBefore(NettyPipeline.ReactiveBridge, "smoi", this);
        channel.config().setAutoRead(true);
    }

    HeartbeatState heartbeat() {
        return heartbeat;
    }

    /** False while earlier bytes wait for the socket: a call is better off in the queue, where it is known unsent. */
    boolean hasRoom() {
        return !closed && lastWrite.isSuccess() && channel.isActive();
    }

    void send(Packet packet) {
        send(List.of(packet));
    }

    void send(List<? extends Packet> packets) {
        write(packets, encode(packets, 2 * FRAME_OVERHEAD * packets.size()));
    }

    /** Writes all the frames with one flush or, if that can no longer begin in time, none. */
    boolean sendBy(List<Frame> frames, int bytes, long sendBy) {
        ByteBuf buffer = encode(frames, bytes);
        if (System.nanoTime() - sendBy > 0) {
            buffer.release();
            return false;
        }
        write(frames, buffer);
        return true;
    }

    void beatIfDue(long now) {
        if (heartbeat.beatDue(now) && hasRoom()) {
            heartbeat.beat(now);
            send(Heartbeat.INSTANCE);
        }
    }

    /** Resets the connection, so that the kernel does not deliver stale commands when a cut link heals. */
    void abort(String cause) {
        if (!closed && channel.isActive()) {
            channel.config().setOption(ChannelOption.SO_LINGER, 0);
        }
        close(cause);
    }

    void close(String cause) {
        if (!closed) {
            closed = true;
            var unused = channel.close();
            if (trace != null) {
                trace.closed(tracedAs, hungUp, cause);
            }
            listener.closed(cause, corrupt);
        }
    }

    private ByteBuf encode(List<? extends Packet> packets, int bytes) {
        ByteBuf buffer = channel.alloc().ioBuffer(bytes);
        for (Packet packet : packets) {
            ENCODER.encode(packet, buffer);
        }
        return buffer;
    }

    private void write(List<? extends Packet> packets, ByteBuf buffer) {
        lastWrite = channel.writeAndFlush(buffer);
        heartbeat.wrote(System.nanoTime());
        if (trace != null) {
            for (Packet packet : packets) {
                ByteBuf bytes = Unpooled.buffer();
                ENCODER.encode(packet, bytes);
                trace.sent(tracedAs, inForce.get(), ByteBufUtil.getBytes(bytes));
                bytes.release();
            }
        }
        if (!lastWrite.isSuccess()) {
            lastWrite.addListener(write -> {
                if (write.isSuccess()) {
                    listener.drained();
                } else {
                    abort(LogText.cause(write.cause()));
                }
            });
        }
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object bytes) throws Exception {
        heartbeat.heard(System.nanoTime());
        super.channelRead(context, bytes);
    }

    @Override
    protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> unused) {
        for (Packet packet = next(in); packet != null; packet = next(in)) {

            if (packet instanceof Frame frame) {
                listener.received(frame, heartbeat.lastHeard());
            } else {
                heartbeat.heardBeat();
            }
        }
    }

    private @Nullable Packet next(ByteBuf in) {
        int start = in.readerIndex();
        try {
            if (!closed) {
                Packet packet = decoder.decode(in);
                if (packet != null) {
                    show(in, start, in.readerIndex());
                }
                return packet;
            }
        } catch (CorruptFrameException e) {
            show(in, start, in.writerIndex());
            corrupt = true;
            abort("corrupt frame: " + e.getMessage());
        }
        in.skipBytes(in.readableBytes());
        return null;
    }

    private void show(ByteBuf in, int from, int to) {
        if (trace != null) {
            trace.received(tracedAs, inForce.get(), ByteBufUtil.getBytes(in, from, to - from));
        }
        Consumer<byte[]> tap = listener.tap();
        if (tap != null) {
            tap.accept(ByteBufUtil.getBytes(in, from, to - from));
        }
    }

    @Override
    protected void decodeLast(ChannelHandlerContext context, ByteBuf in, List<Object> unused) {
        decode(context, in, unused);
        if (in.isReadable()) {
            show(in, in.readerIndex(), in.writerIndex());
        }
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) throws Exception {
        super.channelInactive(context);
        hungUp = true;
        close("the SMP closed the connection");
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable error) {
        hungUp = error instanceof IOException;
        abort(LogText.cause(error));
    }
}
