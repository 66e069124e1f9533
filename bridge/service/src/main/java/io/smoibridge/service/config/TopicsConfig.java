package io.smoibridge.service.config;

import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The topics that all routes share, and how missing topics are made.
 *
 * @param replicationFactor -1 for the broker's default
 */
public record TopicsConfig(
        String notifications,
        String doubts,
        String deadLetters,
        @Nullable String journal,
        int partitions,
        short replicationFactor,
        boolean create,
        boolean maskNotifications) {

    /** All of them but the doubts, which are a table. */
    public Stream<String> streams() {
        return Stream.concat(Stream.of(notifications, deadLetters), Stream.ofNullable(journal));
    }
}
