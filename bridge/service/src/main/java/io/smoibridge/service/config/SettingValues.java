package io.smoibridge.service.config;

import java.util.Objects;
import java.util.Optional;

/** Where the value of a setting is looked up: in a file that is being read, or in a {@link ConfigSnapshot}. */
interface SettingValues {

    /** Empty where there is no value, or a bad one. */
    <T> Optional<T> find(Setting<T> setting);

    /** For a setting that has a default. */
    default <T> T get(Setting<T> setting) {
        return find(setting).orElseGet(() -> setting.type().parse(Objects.requireNonNull(setting.fallback())));
    }
}
