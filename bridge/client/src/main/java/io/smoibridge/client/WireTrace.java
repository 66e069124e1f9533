package io.smoibridge.client;

import io.smoibridge.codec.frame.Frame;
import io.smoibridge.codec.frame.Packet;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs each packet of one connection, with secrets masked, if the settings ask for it. */
final class WireTrace {
    private static final Logger LOG = LoggerFactory.getLogger("io.smoibridge.client.wire");

    private final Supplier<SmoiSettings> inForce;
    private final boolean on;
    private final String connection;

    WireTrace(Supplier<SmoiSettings> inForce, String connection) {
        this.inForce = inForce;
        this.on = inForce.get().wireTrace();
        this.connection = connection;
    }

    void sent(List<? extends Packet> packets) {
        if (on) {
            packets.forEach(packet -> LOG.info("{} > {}", connection, describe(packet, false)));
        }
    }

    void received(Packet packet) {
        if (on) {
            LOG.info("{} < {}", connection, describe(packet, true));
        }
    }

    private String describe(Packet packet, boolean received) {
        if (!(packet instanceof Frame frame)) {
            return "heartbeat";
        }
        SmoiSettings settings = inForce.get();
        String text = LogText.masked(settings, new String(frame.payload(), settings.charset()));
        boolean aboutLogin = received
                && (frame.sessionId() == 0 || text.toUpperCase(Locale.ROOT).contains("LOGIN"));
        return frame + " " + (aboutLogin ? LogText.withoutPassword(settings, text) : text);
    }
}
