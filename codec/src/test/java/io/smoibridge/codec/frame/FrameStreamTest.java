package io.smoibridge.codec.frame;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;

class FrameStreamTest {
    @Property(seed = "1", tries = 300, edgeCases = EdgeCasesMode.NONE)
    void aPacketSurvivesARoundTripInAnyStyle(@ForAll("packets") Packet packet, @ForAll("styles") FrameStyle style) {
        ByteBuf wire = Unpooled.buffer();
        new FrameEncoder(style).encode(packet, wire);

        assertThat(new FrameDecoder(style.padded()).decode(wire)).isEqualTo(packet);
        assertThat(wire.isReadable()).isFalse();
    }

    @Property(seed = "2", tries = 300, edgeCases = EdgeCasesMode.NONE)
    void anySplitOfTheStreamGivesTheSamePackets(
            @ForAll("streams") List<Packet> packets,
            @ForAll("styles") FrameStyle style,
            @ForAll("fillers") String filler,
            @ForAll @Size(min = 1, max = 8) List<@IntRange(min = 1, max = 200) Integer> reads) {
        ByteBuf wire = Unpooled.buffer();
        for (Packet packet : packets) {
            new FrameEncoder(style).encode(packet, wire);
            wire.writeCharSequence(filler, US_ASCII);
        }

        FrameDecoder decoder = new FrameDecoder(style.padded());
        ByteBuf received = Unpooled.buffer();
        List<Packet> decoded = new ArrayList<>();
        for (int i = 0; wire.isReadable(); i++) {
            received.writeBytes(wire, Math.min(wire.readableBytes(), reads.get(i % reads.size())));
            for (Packet packet = decoder.decode(received); packet != null; packet = decoder.decode(received)) {
                decoded.add(packet);
            }
            received.discardReadBytes();
        }

        assertThat(decoded).isEqualTo(packets);
        assertThat(received.isReadable()).isFalse();
    }

    @Provide
    Arbitrary<List<Packet>> streams() {
        return packets().list().ofMinSize(1).ofMaxSize(6);
    }

    @Provide
    Arbitrary<Packet> packets() {
        Arbitrary<String> names = Arbitraries.strings().withCharRange('!', '~').ofMaxLength(8);
        Arbitrary<byte[]> payloads = Arbitraries.oneOf(
                        Arbitraries.bytes().array(byte[].class).ofMaxSize(150),
                        Arbitraries.just("DESC=`SC`0004HBHBB7BDB7BD;".getBytes(US_ASCII)))
                .filter(bytes -> bytes.length == 0 || bytes[bytes.length - 1] != ' ');
        Arbitrary<Packet> frames = Combinators.combine(
                        Arbitraries.of(Version.class),
                        names.list().ofSize(3),
                        Arbitraries.integers(),
                        Arbitraries.of(SessionControl.class),
                        Arbitraries.integers(),
                        Arbitraries.of(TransactionControl.class),
                        payloads)
                .as((version, name, session, dialog, transaction, part, payload) -> new Frame(
                        version,
                        name.get(0),
                        name.get(1),
                        version == Version.V1_01 ? name.get(2) : "",
                        session,
                        dialog,
                        transaction,
                        part,
                        payload));
        return Arbitraries.oneOf(frames, frames, frames, Arbitraries.just(Heartbeat.INSTANCE));
    }

    @Provide
    Arbitrary<FrameStyle> styles() {
        Arbitrary<Boolean> either = Arbitraries.of(true, false);
        return Combinators.combine(either, either, Arbitraries.of("0000", "FFFF", ""), either)
                .as(FrameStyle::new);
    }

    @Provide
    Arbitrary<String> fillers() {
        return Arbitraries.of("", ";", "\n", ";\r\n");
    }
}
