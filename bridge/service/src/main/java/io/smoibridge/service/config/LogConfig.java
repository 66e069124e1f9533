package io.smoibridge.service.config;

/** How much is logged, by the bridge and by Kafka's clients, and in which form. */
public record LogConfig(Level level, Level kafkaLevel, Style style) {
    public enum Level {
        ERROR,
        WARN,
        INFO,
        DEBUG
    }

    public enum Style {
        TEXT,
        JSON
    }
}
