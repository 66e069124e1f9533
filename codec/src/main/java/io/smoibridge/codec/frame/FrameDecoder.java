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
        if (in.readableBytes() < FrameLayout.PREAMBLE) {
            return null;
        }
        int length = HeaderFields.hex(in, in.readerIndex() + FrameLayout.WORD, FrameLayout.WORD, "length");
        int total = FrameLayout.PREAMBLE + length + FrameLayout.CHECKSUM;
        if (in.readableBytes() < total) {
            return null;
        }
        int body = in.readerIndex() + FrameLayout.PREAMBLE;
        checkSum(in, body, length);
        boolean heartbeat = length == FrameLayout.WORD && in.getInt(body) == FrameLayout.HEARTBEAT;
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
        for (int i = 0; i < Math.min(FrameLayout.WORD, in.readableBytes()); i++) {
            if (in.getByte(in.readerIndex() + i)
                    != (byte) (FrameLayout.START >>> (Byte.SIZE * (FrameLayout.WORD - 1 - i)))) {
                throw new CorruptFrameException("the bytes do not start with `SC`: the peer does not speak SMOI, "
                        + "or its last frame had a wrong length");
            }
        }
    }

    /** Even unverified, a checksum must be hex: that is all that shows that the length was right. */
    private void checkSum(ByteBuf in, int body, int length) {
        int stated = HeaderFields.hex(in, body + length, FrameLayout.CHECKSUM, "checksum");
        if (verifyChecksum && stated != FrameLayout.checksum(in, body, length)) {
            throw new CorruptFrameException(
                    length % FrameLayout.WORD == 0
                            ? "the frame's checksum is wrong; if every frame's is, set verify-checksum to false"
                            : "the frame is not padded and its checksum does not match; "
                                    + "set verify-checksum to false for this peer");
        }
    }

    private Frame readFrame(ByteBuf in, int body, int length) {
        Version version = version(in.getInt(body));
        if (length < FrameLayout.headerLength(version)) {
            throw new CorruptFrameException("the frame is shorter than its header");
        }
        int terminal = body + FrameLayout.WORD;
        int service = terminal + FrameLayout.NAME;
        int payload = body + FrameLayout.headerLength(version);
        int transaction = payload - (FrameLayout.ID + FrameLayout.CONTROL + FrameLayout.RESERVED);
        int session = transaction - (FrameLayout.ID + FrameLayout.CONTROL + FrameLayout.RESERVED);
        return new Frame(
                version,
                terminals.read(in.getLong(terminal)),
                services.read(in.getLong(service)),
                version == Version.V1_01 ? languages.read(in.getLong(service + FrameLayout.NAME)) : "",
                HeaderFields.hex(in, session, FrameLayout.ID, "session id"),
                HeaderFields.sessionControl(in, session + FrameLayout.ID),
                HeaderFields.hex(in, transaction, FrameLayout.ID, "transaction id"),
                HeaderFields.transactionControl(in, transaction + FrameLayout.ID),
                unpadded(in, payload, body + length));
    }

    private static Version version(int word) {
        if (word == FrameLayout.wordOf(Version.V1_00)) {
            return Version.V1_00;
        }
        if (word == FrameLayout.wordOf(Version.V1_01)) {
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
