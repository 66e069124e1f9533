package io.smoibridge.service.config;

import org.jspecify.annotations.Nullable;

/**
 * The one definition of a setting, from which it is read, checked and documented.
 *
 * @param fallback the default, as it would be written in the file
 * @param isLive whether a running bridge takes up a change
 */
record Setting<T>(
        String key, Type<T> type, @Nullable String fallback, boolean required, String description, boolean isLive) {
    static <T> Setting<T> of(String key, Type<T> type, String fallback, String description) {
        return new Setting<>(key, type, fallback, false, description, false);
    }

    static <T> Setting<T> optional(String key, Type<T> type, String description) {
        return new Setting<>(key, type, null, false, description, false);
    }

    static <T> Setting<T> required(String key, Type<T> type, String description) {
        return new Setting<>(key, type, null, true, description, false);
    }

    Setting<T> live() {
        return new Setting<>(key, type, fallback, required, description, true);
    }
}
