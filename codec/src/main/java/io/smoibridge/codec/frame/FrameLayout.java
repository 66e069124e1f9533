package io.smoibridge.codec.frame;

import io.netty.buffer.ByteBuf;

/**
 * The widths and fixed words of a frame.
 *
 * <pre>
 * start length | version terminal service [language] session transaction payload | checksum
 *   4     4    |    4       8        8        8       8+6+4     8+6+4      4n    |    8
 *              '------------ counted by length, covered by checksum ------------'
 * </pre>
 */
final class FrameLayout {
    static final int WORD = 4;
    static final int NAME = 8;
    static final int ID = 8;
    static final int CONTROL = 6;
    static final int RESERVED = 4;
    static final int PREAMBLE = 2 * WORD;
    static final int CHECKSUM = 8;
    static final int MAX_PADDED_LENGTH = 0xFFFC;

    static final int START = word("`SC`");
    static final int HEARTBEAT = word("HBHB");

    private static final int V1_00 = word(Version.V1_00.text());
    private static final int V1_01 = word(Version.V1_01.text());
    private static final int HEADER = WORD + 2 * NAME + 2 * (ID + CONTROL + RESERVED);

    private FrameLayout() {}

    static int headerLength(Version version) {
        return version == Version.V1_01 ? HEADER + NAME : HEADER;
    }

    static int wordOf(Version version) {
        return version == Version.V1_01 ? V1_01 : V1_00;
    }

    /** The inverted XOR of the words in a range. Bytes past the last whole word count as a word filled with zeros. */
    static int checksum(ByteBuf buffer, int from, int length) {
        long pairs = 0;
        int done = 0;
        for (; done + Long.BYTES <= length; done += Long.BYTES) {
            pairs ^= buffer.getLong(from + done);
        }
        int sum = (int) (pairs >>> Integer.SIZE) ^ (int) pairs;
        for (; done < length; done++) {
            sum ^= buffer.getUnsignedByte(from + done) << (Byte.SIZE * (WORD - 1 - done % WORD));
        }
        return ~sum;
    }

    /** A blank-filled field of up to eight characters, as the low bytes of a big-endian number. */
    static long pack(String field, String text, int width, boolean rightAligned) {
        if (text.length() > width) {
            throw new IllegalArgumentException("the " + field + " of a frame has at most " + width + " characters");
        }
        int lead = rightAligned ? width - text.length() : 0;
        long packed = 0;
        for (int i = -lead; i < width - lead; i++) {
            char c = i >= 0 && i < text.length() ? text.charAt(i) : ' ';
            if (c < ' ' || c > '~') {
                throw new IllegalArgumentException("the " + field + " of a frame must be printable ASCII");
            }
            packed = (packed << Byte.SIZE) | c;
        }
        return packed;
    }

    private static int word(String text) {
        return (int) pack("word", text, WORD, false);
    }
}
