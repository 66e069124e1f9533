package io.smoibridge.simulator.playback;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.smoibridge.codec.text.Printable;
import java.io.DataInputStream;
import java.io.IOException;
import java.util.Locale;

/**
 * A packet's bytes, one in each character. A recorded frame is changed in place, so that it keeps whatever is odd about it.
 */
record RawFrame(String bytes) {
    private static final String START = "`SC`";
    private static final int PREAMBLE = 8;
    private static final int CHECKSUM = 8;
    private static final int ID = 8;

    /** From the start of the session's id to that of the transaction's, and from there to the payload. */
    private static final int HEADER_PART = 18;

    static RawFrame read(DataInputStream in) throws IOException {
        String preamble = read(in, PREAMBLE);
        if (!preamble.matches(START + "\\p{XDigit}{4}")) {
            throw new IOException("the client does not speak SMOI");
        }
        return new RawFrame(preamble + read(in, Integer.parseInt(preamble.substring(START.length()), 16) + CHECKSUM));
    }

    /** False for a heartbeat, and for bytes that are no frame. */
    boolean hasHeader() {
        return bytes.contains(START) && bytes.length() >= sessionAt() + 2 * HEADER_PART + CHECKSUM;
    }

    String session() {
        return bytes.substring(sessionAt(), sessionAt() + ID).toUpperCase(Locale.ROOT);
    }

    String transaction() {
        return bytes.substring(sessionAt() + HEADER_PART, sessionAt() + HEADER_PART + ID)
                .toUpperCase(Locale.ROOT);
    }

    /** What must be the same for the recorded answer to fit. Values may differ, since a trace masks them. */
    String shape() {
        if (!hasHeader()) {
            return "a heartbeat";
        }
        String mml = bytes.substring(sessionAt() + 2 * HEADER_PART, bytes.length() - CHECKSUM);
        return Printable.excerpt(mml.split(":", 2)[0]) + " in version " + bytes.substring(body(), body() + 4);
    }

    /** A checksum that was right stays so, and one that was wrong stays wrong. */
    RawFrame withIds(String session, String transaction) {
        StringBuilder changed = new StringBuilder(bytes);
        changed.replace(sessionAt(), sessionAt() + ID, session);
        changed.replace(sessionAt() + HEADER_PART, sessionAt() + HEADER_PART + ID, transaction);
        int end = bytes.length() - CHECKSUM;
        if (bytes.substring(end).equalsIgnoreCase(checksum(bytes))) {
            changed.replace(end, bytes.length(), checksum(changed.toString()));
        }
        return new RawFrame(changed.toString());
    }

    private String checksum(String frame) {
        int sum = -1;
        for (int i = body(); i < frame.length() - CHECKSUM; i++) {
            sum ^= frame.charAt(i) << (Byte.SIZE * (3 - (i - body()) % Integer.BYTES));
        }
        return "%08X".formatted(sum);
    }

    private int body() {
        return bytes.indexOf(START) + PREAMBLE;
    }

    private int sessionAt() {
        return body() + (bytes.startsWith("1.01", body()) ? 28 : 20);
    }

    private static String read(DataInputStream in, int count) throws IOException {
        byte[] read = new byte[count];
        in.readFully(read);
        return new String(read, ISO_8859_1);
    }
}
