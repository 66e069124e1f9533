package io.smoibridge.service.config;

import java.time.Instant;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Names requests that a route turns away. A request must fit every part that is not null.
 *
 * @param since the first record timestamp that fits
 * @param until the first that no longer does
 */
public record RefuseRule(
        @Nullable Globs key,
        @Nullable Globs id,
        @Nullable Globs command,
        @Nullable Instant since,
        @Nullable Instant until,
        @Nullable String reason) {
    /** Takes the record's key without its quotes, or empty text for none. */
    public boolean matches(String recordKey, String requestId, String commandName, long timestamp) {
        return (key == null || key.matches(recordKey.strip()) || namesPlainly(key, GuardedKeys.plain(recordKey)))
                && (id == null || id.matches(requestId.strip()))
                && (command == null || command.matches(commandName))
                && (since == null || timestamp >= since.toEpochMilli())
                && (until == null || timestamp < until.toEpochMilli());
    }

    private static boolean namesPlainly(Globs keys, String plain) {
        return keys.matches(plain)
                || keys.patterns().stream()
                        .anyMatch(pattern -> GuardedKeys.plain(pattern).equals(plain));
    }

    public boolean matchesAll() {
        return Stream.of(key, id, command, since, until).allMatch(Objects::isNull);
    }
}
