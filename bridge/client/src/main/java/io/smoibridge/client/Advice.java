package io.smoibridge.client;

import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Warnings that name a setting which may not suit the SMP. Each kind is given once in ten minutes. Owned by the event loop. */
final class Advice {
    enum Kind {
        CHARSET,
        SESSION_IDS,
        SESSION_IDLE,
        SESSIONS_ENDED,
        STRAY_FRAME
    }

    private static final Logger LOG = LoggerFactory.getLogger(SmoiClient.class);
    private static final long PAUSE = Duration.ofMinutes(10).toNanos();

    private final Map<Kind, Long> givenAt = new EnumMap<>(Kind.class);

    void give(Kind kind, String text) {
        long now = System.nanoTime();
        Long last = givenAt.get(kind);
        if (last == null || now - last > PAUSE) {
            givenAt.put(kind, now);
            LOG.warn("{}", text);
        }
    }
}
