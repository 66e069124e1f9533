package io.smoibridge.client;

import io.smoibridge.codec.mml.Message;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/** What the links of one client have in common. */
record Shared(
        SmoiSettings settings, Frames frames, CallQueue queue, AtomicInteger inFlight, Consumer<Message> notified) {}
