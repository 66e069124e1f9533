package io.smoibridge.codec.frame;

import io.netty.buffer.ByteBuf;
import java.util.Arrays;

/** Writes packets. It has no state, so threads may share it. */
public final class FrameEncoder {
    private final FrameStyle style;
    private final String hexDigits;
    private final int reserved;
    private final long[] sessionControls;
    private final long[] transactionControls;

    public FrameEncoder() {
        this(FrameStyle.STANDARD);
    }

    public FrameEncoder(FrameStyle style) {
        this.style = style;
        this.hexDigits = style.lowerCaseHex() ? "0123456789abcdef" : "0123456789ABCDEF";
        this.reserved = (int) FrameLayout.pack("reserved field", style.reserved(), FrameLayout.RESERVED, false);
        this.sessionControls = packAll(SessionControl.values(), style);
        this.transactionControls = packAll(TransactionControl.values(), style);
    }

    /**
     * Appends the packet to {@code out}.
     *
     * @throws IllegalArgumentException if a field or the payload does not fit; nothing is written then
     */
    public void encode(Packet packet, ByteBuf out) {
        if (packet instanceof Frame frame) {
            encodeFrame(frame, out);
        } else {
            int body = open(FrameLayout.WORD, out);
            out.writeInt(FrameLayout.HEARTBEAT);
            close(body, out);
        }
    }

    @SuppressWarnings("EnumOrdinal") // The tables are built from values(), and an EnumMap would box.
    private void encodeFrame(Frame frame, ByteBuf out) {
        Version version = frame.version();
        byte[] payload = frame.payload();
        if (payload.length > Frame.maxPayload(version)) {
            throw new IllegalArgumentException(
                    "a frame holds at most " + Frame.maxPayload(version) + " bytes of MML, not " + payload.length);
        }
        long terminal = FrameLayout.pack("terminal", frame.terminal(), FrameLayout.NAME, false);
        long service = FrameLayout.pack("service", frame.service(), FrameLayout.NAME, style.rightAligned());
        long language = FrameLayout.pack("language", frame.language(), FrameLayout.NAME, style.rightAligned());
        int padding = style.padded() ? -payload.length & (FrameLayout.WORD - 1) : 0;

        int body = open(FrameLayout.headerLength(version) + payload.length + padding, out);
        out.writeInt(FrameLayout.wordOf(version)).writeLong(terminal).writeLong(service);
        if (version == Version.V1_01) {
            out.writeLong(language);
        }
        writeHeader(frame.sessionId(), sessionControls[frame.sessionControl().ordinal()], out);
        writeHeader(
                frame.transactionId(),
                transactionControls[frame.transactionControl().ordinal()],
                out);
        out.writeBytes(payload);
        for (int i = 0; i < padding; i++) {
            out.writeByte(' ');
        }
        close(body, out);
    }

    private int open(int length, ByteBuf out) {
        out.ensureWritable(FrameLayout.PREAMBLE + length + FrameLayout.CHECKSUM);
        out.writeInt(FrameLayout.START).writeInt((int) hex(length));
        return out.writerIndex();
    }

    private void close(int body, ByteBuf out) {
        int wholeWords = (out.writerIndex() - body) & -FrameLayout.WORD;
        out.writeLong(hex(FrameLayout.checksum(out, body, wholeWords)));
    }

    private void writeHeader(int id, long control, ByteBuf out) {
        out.writeLong(hex(id))
                .writeShort((int) (control >>> Integer.SIZE))
                .writeInt((int) control)
                .writeInt(reserved);
    }

    /** Eight hex digits, one in each byte. */
    private long hex(int value) {
        long digits = 0;
        for (int shift = 28; shift >= 0; shift -= 4) {
            digits = (digits << Byte.SIZE) | hexDigits.charAt((value >>> shift) & 0xF);
        }
        return digits;
    }

    private static long[] packAll(Enum<?>[] controls, FrameStyle style) {
        return Arrays.stream(controls)
                .mapToLong(control ->
                        FrameLayout.pack("control word", control.name(), FrameLayout.CONTROL, style.rightAligned()))
                .toArray();
    }
}
