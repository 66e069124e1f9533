package io.smoibridge.codec.frame;

import io.netty.buffer.ByteBuf;
import java.util.Arrays;
import java.util.HexFormat;

/** Reads a header's numbers and control words, in either case and with blanks on either side. */
final class HeaderFields {
    private static final int LOWER_CASE_BIT = 0x20;
    private static final SessionControl[] SESSION_CONTROLS = SessionControl.values();
    private static final TransactionControl[] TRANSACTION_CONTROLS = TransactionControl.values();
    private static final long[] SESSION_WORDS = words(SESSION_CONTROLS);
    private static final long[] TRANSACTION_WORDS = words(TRANSACTION_CONTROLS);

    private HeaderFields() {}

    static int hex(ByteBuf in, int at, int width, String field) {
        long bytes = trim(width == FrameLayout.WORD ? in.getUnsignedInt(at) : in.getLong(at));
        int value = 0;
        int digits = 0;
        for (; digits < width && HexFormat.isHexDigit((int) bytes & 0xFF); bytes >>>= Byte.SIZE) {
            value |= HexFormat.fromHexDigit((int) bytes & 0xFF) << (4 * digits++);
        }
        if (digits == 0 || trim(bytes) != 0) {
            throw new CorruptFrameException("the frame's " + field + " is not a hexadecimal number");
        }
        return value;
    }

    static SessionControl sessionControl(ByteBuf in, int at) {
        return SESSION_CONTROLS[indexOf(in, at, SESSION_WORDS, "DLGLGN, DLGCON or DLGEND")];
    }

    static TransactionControl transactionControl(ByteBuf in, int at) {
        return TRANSACTION_CONTROLS[indexOf(in, at, TRANSACTION_WORDS, "TXBEG, TXCON or TXEND")];
    }

    private static int indexOf(ByteBuf in, int at, long[] words, String expected) {
        long bytes = in.getLong(at) >>> (Byte.SIZE * (Long.BYTES - FrameLayout.CONTROL));
        // Clearing this bit makes a letter upper case and a blank zero.
        long word = trim(bytes & ~(0x010101010101L * LOWER_CASE_BIT));
        for (int i = 0; i < words.length; i++) {
            if (words[i] == word) {
                return i;
            }
        }
        throw new CorruptFrameException("the frame has a control word other than " + expected);
    }

    /** Drops the blanks and NULs at the end of a big-endian field. */
    private static long trim(long bytes) {
        long rest = bytes;
        while (rest != 0 && (rest & 0xFF & ~' ') == 0) {
            rest >>>= Byte.SIZE;
        }
        return rest;
    }

    private static long[] words(Enum<?>[] controls) {
        return Arrays.stream(controls)
                .mapToLong(
                        control -> trim(FrameLayout.pack("control word", control.name(), FrameLayout.CONTROL, false)))
                .toArray();
    }
}
