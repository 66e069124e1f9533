package io.smoibridge.codec.fuzz;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.smoibridge.codec.frame.CorruptFrameException;
import io.smoibridge.codec.frame.Frame;
import io.smoibridge.codec.frame.FrameDecoder;
import io.smoibridge.codec.frame.FrameEncoder;
import io.smoibridge.codec.frame.Packet;
import java.util.ArrayList;
import java.util.List;

/** A Jazzer target, run by {@code codec/fuzz frame}. Any bytes give the same packets however they are split. */
public final class FrameFuzzer {
    private record Outcome(List<Packet> packets, boolean corrupt) {}

    private FrameFuzzer() {}

    public static void fuzzerTestOneInput(byte[] stream) {
        for (boolean verify : new boolean[] {true, false}) {
            Outcome whole = decode(stream, Math.max(1, stream.length), verify);
            Invariant.require(whole.equals(decode(stream, 1 + stream.length % 13, verify)), "splitting is harmless");
            whole.packets().forEach(FrameFuzzer::survivesRoundTrip);
        }
    }

    private static Outcome decode(byte[] stream, int step, boolean verify) {
        FrameDecoder decoder = new FrameDecoder(verify);
        ByteBuf in = Unpooled.wrappedBuffer(stream).writerIndex(0);
        List<Packet> packets = new ArrayList<>();
        try {
            while (in.writerIndex() < stream.length) {
                in.writerIndex(Math.min(stream.length, in.writerIndex() + step));
                for (Packet packet = decoder.decode(in); packet != null; packet = decoder.decode(in)) {
                    packets.add(packet);
                }
                Invariant.require(in.readableBytes() < 65_551, "no more than a frame waits");
            }
            return new Outcome(packets, false);
        } catch (CorruptFrameException e) {
            return new Outcome(packets, true);
        }
    }

    private static void survivesRoundTrip(Packet packet) {
        if (packet instanceof Frame frame && frame.payload().length > Frame.maxPayload(frame.version())) {
            return; // Only an unpadded frame holds this much.
        }
        ByteBuf bytes = Unpooled.buffer();
        new FrameEncoder().encode(packet, bytes);
        Invariant.require(packet.equals(new FrameDecoder(true).decode(bytes)), "a packet survives a round trip");
    }
}
