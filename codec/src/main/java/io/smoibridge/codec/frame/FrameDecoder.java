package io.smoibridge.codec.frame;

import io.netty.buffer.ByteBuf;
import org.jspecify.annotations.Nullable;

/**
 * Takes packets off a byte stream, however it was split. An unfinished packet stays in the caller's buffer, which so
 * never holds more than 65,551 bytes that wait. Threads may share a decoder, but one for each connection is faster.
 */
public final class FrameDecoder {
    private final boolean verifyChecksum;
    private final NameField terminals = new NameField();
    private final NameField services = new NameField();
    private final NameField languages = new NameField();

    public FrameDecoder(boolean verifyChecksum) {
        this.verifyChecksum = verifyChecksum;
    }

    /**
     * Consumes the next packet, or returns null if it has not all arrived.
     *
     * @throws CorruptFrameException if the bytes are no packet; the message shows none of them
     */
    public @Nullable Packet decode(ByteBuf in) {
        skipFiller(in);
        requireStart(in);
        if (in.readableBytes() < Layout.PREAMBLE) {
            return null;
        }
        int length = HeaderFields.hex(in, in.readerIndex() + Layout.WORD, Layout.WORD, "length");
        int total = Layout.PREAMBLE + length + Layout.CHECKSUM;
        if (in.readableBytes() < total) {
            return null;
        }
        int body = in.readerIndex() + Layout.PREAMBLE;
        checkSum(in, body, length);
        boolean heartbeat = length == Layout.WORD && in.getInt(body) == Layout.HEARTBEAT;
        Packet packet = heartbeat ? Heartbeat.INSTANCE : readFrame(in, body, length);
        in.skipBytes(total);
        return packet;
    }

    private static void skipFiller(ByteBuf in) {
        while (in.isReadable()) {
            byte b = in.getByte(in.readerIndex());
            if (b != ';' && b != '\r' && b != '\n' && b != ' ') {
                return;
            }
            in.skipBytes(1);
        }
    }

    /** Judges as many bytes as there are, so that another protocol is noticed at its first one. */
    private static void requireStart(ByteBuf in) {
        for (int i = 0; i < Math.min(Layout.WORD, in.readableBytes()); i++) {
            if (in.getByte(in.readerIndex() + i) != (byte) (Layout.START >>> (Byte.SIZE * (Layout.WORD - 1 - i)))) {
                throw new CorruptFrameException("the bytes do not start with `SC`: the peer does not speak SMOI, "
                        + "or its last frame had a wrong length");
            }
        }
    }

    /** Even unverified, a checksum must be hex: that is all that shows that the length was right. */
    private void checkSum(ByteBuf in, int body, int length) {
        int stated = HeaderFields.hex(in, body + length, Layout.CHECKSUM, "checksum");
        if (verifyChecksum && stated != Layout.checksum(in, body, length)) {
            throw new CorruptFrameException(
                    length % Layout.WORD == 0
                            ? "the frame's checksum is wrong"
                            : "the frame is not padded and its checksum does not match; "
                                    + "set verify-checksum to false for this peer");
        }
    }

    private Frame readFrame(ByteBuf in, int body, int length) {
        Version version = version(in.getInt(body));
        if (length < Layout.headerLength(version)) {
            throw new CorruptFrameException("the frame is shorter than its header");
        }
        int terminal = body + Layout.WORD;
        int service = terminal + Layout.NAME;
        int payload = body + Layout.headerLength(version);
        int transaction = payload - (Layout.ID + Layout.CONTROL + Layout.RESERVED);
        int session = transaction - (Layout.ID + Layout.CONTROL + Layout.RESERVED);
        return new Frame(
                version,
                terminals.read(in.getLong(terminal)),
                services.read(in.getLong(service)),
                version == Version.V1_01 ? languages.read(in.getLong(service + Layout.NAME)) : "",
                HeaderFields.hex(in, session, Layout.ID, "session id"),
                HeaderFields.sessionControl(in, session + Layout.ID),
                HeaderFields.hex(in, transaction, Layout.ID, "transaction id"),
                HeaderFields.transactionControl(in, transaction + Layout.ID),
                unpadded(in, payload, body + length));
    }

    private static Version version(int word) {
        if (word == Layout.wordOf(Version.V1_00)) {
            return Version.V1_00;
        }
        if (word == Layout.wordOf(Version.V1_01)) {
            return Version.V1_01;
        }
        throw new CorruptFrameException("the frame's version is neither 1.00 nor 1.01");
    }

    private static byte[] unpadded(ByteBuf in, int from, int to) {
        int end = to;
        while (end > from && in.getByte(end - 1) == ' ') {
            end--;
        }
        byte[] payload = new byte[end - from];
        in.getBytes(from, payload);
        return payload;
    }
}
