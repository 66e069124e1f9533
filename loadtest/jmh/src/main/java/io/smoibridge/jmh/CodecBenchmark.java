package io.smoibridge.jmh;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.smoibridge.codec.catalogue.Catalogue;
import io.smoibridge.codec.catalogue.CommandSpec;
import io.smoibridge.codec.frame.Frame;
import io.smoibridge.codec.frame.FrameDecoder;
import io.smoibridge.codec.frame.FrameEncoder;
import io.smoibridge.codec.frame.Packet;
import io.smoibridge.codec.frame.SessionControl;
import io.smoibridge.codec.frame.TransactionControl;
import io.smoibridge.codec.frame.Version;
import io.smoibridge.codec.mml.Command;
import io.smoibridge.codec.mml.Message;
import io.smoibridge.codec.mml.MmlParser;
import io.smoibridge.codec.mml.MmlWriter;
import io.smoibridge.codec.mml.Value;
import java.util.Map;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Setup;

/** From a request's parameters to a frame, and from a frame to an ACK. */
public class CodecBenchmark extends TopUpBenchmark {

    private final Catalogue catalogue = Catalogue.confirmed();
    private final CommandSpec spec = requireNonNull(catalogue.find(COMMAND));
    private final Map<String, Value> given = Map.of("MSISDN", Value.text("13900001234"), "INCRMENT", Value.text("500"));
    private final Command command = spec.bind(given);
    private final MmlWriter writer = new MmlWriter(UTF_8, true);
    private final FrameEncoder encoder = new FrameEncoder();
    private final FrameDecoder decoder = new FrameDecoder(true);
    private final Frame commandFrame = frame(TransactionControl.TXBEG, writer.write(command));
    private final ByteBuf outgoing = Unpooled.directBuffer();
    private final ByteBuf incoming = Unpooled.directBuffer();

    @Setup
    public void receiveAnAck() {
        encoder.encode(
                frame(TransactionControl.TXEND, understood(ackText).text().getBytes(UTF_8)), incoming);
    }

    @Benchmark
    public Command bindParameters() {
        return spec.bind(given);
    }

    @Benchmark
    public byte[] writeCommand() {
        return writer.write(command);
    }

    @Benchmark
    public String describeCommand() {
        return catalogue.secrets().describe(command);
    }

    @Benchmark
    public ByteBuf encodeFrame() {
        encoder.encode(commandFrame, outgoing.clear());
        return outgoing;
    }

    @Benchmark
    public Packet decodeFrame() {
        return requireNonNull(decoder.decode(incoming.readerIndex(0)));
    }

    @Benchmark
    public Message parseAck() {
        return MmlParser.parseMessage(ackText);
    }

    private static Frame frame(TransactionControl control, byte[] payload) {
        return new Frame(Version.V1_00, "internal", "PPS", "", 7, SessionControl.DLGCON, 4711, control, payload);
    }
}
