package io.smoibridge.client;

import io.smoibridge.codec.frame.Frame;
import io.smoibridge.codec.frame.Packet;
import java.util.List;
import java.util.Locale;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs each packet of one connection, with secrets masked, if the settings ask for it. */
final class WireTrace {
    private static final Logger LOG = LoggerFactory.getLogger("io.smoibridge.client.wire");

    private final SmoiSettings settings;
    private final String connection;

    WireTrace(SmoiSettings settings, String connection) {
        this.settings = settings;
        this.connection = connection;
    }

    void sent(List<? extends Packet> packets) {
        if (settings.wireTrace()) {
            packets.forEach(packet -> LOG.info("{} > {}", connection, describe(packet, false)));
        }
    }

    void received(Packet packet) {
        if (settings.wireTrace()) {
            LOG.info("{} < {}", connection, describe(packet, true));
        }
    }

    private String describe(Packet packet, boolean received) {
        if (!(packet instanceof Frame frame)) {
            return "heartbeat";
        }
        String text = LogText.masked(settings, new String(frame.payload(), settings.charset()));
        boolean aboutLogin = received
                && (frame.sessionId() == 0 || text.toUpperCase(Locale.ROOT).contains("LOGIN"));
        return frame + " " + (aboutLogin ? LogText.withoutPassword(settings, text) : text);
    }
}
