package io.smoibridge.codec.frame;

/**
 * Reads one of the header's eight-byte names. It rarely changes on a connection, so the last one is remembered.
 * Threads may share it: the memory is one immutable record, and a stale one only costs a second decoding.
 */
final class NameField {
    private record Seen(long bytes, String name) {}

    private Seen last = decode(0);

    String read(long bytes) {
        Seen seen = last;
        if (seen.bytes() != bytes) {
            seen = decode(bytes);
            last = seen;
        }
        return seen.name();
    }

    /** Names reach logs, so anything unprintable becomes a question mark. */
    private static Seen decode(long bytes) {
        StringBuilder name = new StringBuilder(FrameLayout.NAME);
        for (int shift = Long.SIZE - Byte.SIZE; shift >= 0; shift -= Byte.SIZE) {
            int c = (int) (bytes >>> shift) & 0xFF;
            name.append(c == 0 ? ' ' : c < ' ' || c > '~' ? '?' : (char) c);
        }
        return new Seen(bytes, name.toString().trim());
    }
}
