package io.smoibridge.client;

import io.smoibridge.codec.mml.Message;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/** What the links of one client have in common. */
record LinkContext(
        FrameCodec codec,
        CallQueue queue,
        AtomicInteger inFlight,
        Consumer<Message> notified,
        Advice advice,
        QuietSessions quiet) {
    /** The password and the catalogue may differ from one call to the next. */
    SmoiSettings settings() {
        return codec.settings();
    }
}
