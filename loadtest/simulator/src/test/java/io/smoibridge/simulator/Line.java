package io.smoibridge.simulator;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.smoibridge.codec.frame.Frame;
import io.smoibridge.codec.frame.FrameDecoder;
import io.smoibridge.codec.frame.FrameEncoder;
import io.smoibridge.codec.frame.SessionControl;
import io.smoibridge.codec.frame.TransactionControl;
import io.smoibridge.codec.frame.Version;
import io.smoibridge.codec.mml.Message;
import io.smoibridge.codec.mml.MmlParser;
import java.io.EOFException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.concurrent.Callable;
import org.awaitility.Awaitility;

/** A blocking connection that sends whatever a test gives it. */
final class Line implements AutoCloseable {
    static final int SESSION = 7;
    static final String TOP_UP = "MODI PPS BALANCE:MSISDN=13900000001,INCRMENT=5";
    static final String QUERY = "DISP PPS ACNTINFO:MSISDN=13900000002";

    private final Socket socket;
    private final FrameDecoder decoder = new FrameDecoder(true);
    private final ByteBuf in = Unpooled.wrappedBuffer(new byte[1 << 16]).clear();
    private int transaction;

    Line(Simulator smp) throws IOException {
        socket = new Socket(InetAddress.getLoopbackAddress(), smp.port());
        socket.setSoTimeout(60_000);
        socket.setTcpNoDelay(true);
    }

    static void until(Callable<Boolean> condition) {
        Awaitility.await()
                .pollInterval(Duration.ofMillis(2))
                .atMost(Duration.ofMinutes(1))
                .until(condition);
    }

    static byte[] bytes(Frame frame) {
        ByteBuf out = Unpooled.wrappedBuffer(new byte[1 << 16]).clear();
        new FrameEncoder().encode(frame, out);
        return ByteBufUtil.getBytes(out);
    }

    int logIn(int session, String user, String password) throws IOException {
        write(bytes(frame("SRVM", session, SessionControl.DLGLGN, "LOGIN:USER=" + user + ",PSWD=" + password)));
        return read().retn();
    }

    Frame command(String mml) {
        return frame(mml.startsWith("CHGTRIG") ? "CHRG" : "PPS", SESSION, SessionControl.DLGCON, mml);
    }

    void send(String mml) throws IOException {
        write(bytes(command(mml)));
    }

    Message ask(String mml) throws IOException {
        send(mml);
        return read();
    }

    void write(byte[] bytes) throws IOException {
        socket.getOutputStream().write(bytes);
    }

    Message read() throws IOException {
        return MmlParser.parseMessage(new String(readFrame().payload(), UTF_8));
    }

    Frame readFrame() throws IOException {
        while (true) {
            if (decoder.decode(in) instanceof Frame frame) {
                return frame;
            }
            in.discardReadBytes();
            if (in.writeBytes(socket.getInputStream(), 4_096) < 0) {
                throw new EOFException();
            }
        }
    }

    private Frame frame(String service, int session, SessionControl control, String mml) {
        return new Frame(
                Version.V1_00,
                "internal",
                service,
                "",
                session,
                control,
                ++transaction,
                TransactionControl.TXBEG,
                mml.getBytes(UTF_8));
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}
