package io.smoibridge.harness.audit;

import org.jspecify.annotations.Nullable;

/** The scope in which a write runs at most once: its id and key, in any partition of its request topic. */
record WriteId(String topic, @Nullable String key, @Nullable String requestId) {

    WriteId {
        key = unquoted(key);
    }

    /** A key in JSON quotes counts as its content. */
    static @Nullable String unquoted(@Nullable String key) {
        return key != null && key.length() > 2 && key.startsWith("\"") && key.endsWith("\"")
                ? key.substring(1, key.length() - 1)
                : key;
    }

    /** What the writes of all keys with this id have in common. */
    WriteId underAnyKey() {
        return new WriteId(topic, null, requestId);
    }
}
