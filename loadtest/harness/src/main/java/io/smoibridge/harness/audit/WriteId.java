package io.smoibridge.harness.audit;

import org.jspecify.annotations.Nullable;

/** The scope in which a write runs at most once: its id, in any partition of its request topic. */
record WriteId(String topic, @Nullable String requestId) {}
