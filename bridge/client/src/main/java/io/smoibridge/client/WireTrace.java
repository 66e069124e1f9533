package io.smoibridge.client;

import java.util.HexFormat;
import java.util.Locale;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Writes a client's conversation as lines of masked bytes, which docs/protocol.md describes. Threads may share it.
 *
 * <pre>
 * 0.012 c1 &gt; `SC`0004HBHBB7BDB7BD
 * </pre>
 */
final class WireTrace {
    private static final Logger LOG = LoggerFactory.getLogger("io.smoibridge.client.wire");

    private final Consumer<String> lines;
    private final FrameMask mask;
    private final long start = System.nanoTime();
    private int connections;

    private WireTrace(Consumer<String> lines, boolean masksNumbers) {
        this.lines = lines;
        this.mask = new FrameMask(masksNumbers);
    }

    static WireTrace toLog() {
        return new WireTrace(line -> LOG.info("{}", line), false);
    }

    static WireTrace forReport(Consumer<String> lines) {
        return new WireTrace(lines, true);
    }

    /** Returns the connection's number. */
    synchronized int opened() {
        write(++connections, "opened");
        return connections;
    }

    synchronized void sent(int connection, SmoiSettings settings, byte[] packet) {
        write(connection, "> " + escaped(mask.apply(settings, packet, true)));
    }

    /** Also takes bytes that are no packet. */
    synchronized void received(int connection, SmoiSettings settings, byte[] packet) {
        write(connection, "< " + escaped(mask.apply(settings, packet, false)));
    }

    synchronized void closed(int connection, boolean byPeer, String cause) {
        write(connection, byPeer ? "hung up" : "closed: " + cause);
    }

    private void write(int connection, String what) {
        lines.accept(String.format(Locale.ROOT, "%.3f c%d %s", (System.nanoTime() - start) / 1e9, connection, what));
    }

    private static String escaped(byte[] bytes) {
        StringBuilder text = new StringBuilder(bytes.length);
        for (byte b : bytes) {
            if (b >= ' ' && b <= '~' && b != '\\') {
                text.append((char) b);
            } else {
                text.append("\\x").append(HexFormat.of().withUpperCase().toHexDigits(b));
            }
        }
        return text.toString();
    }
}
