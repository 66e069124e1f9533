package io.smoibridge.service.config;

import io.smoibridge.codec.catalogue.Catalogue;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.List;

/** One item of a route's {@code refuse}. */
final class RefuseSettings {
    private static final Type<Globs> PATTERNS =
            Type.nonEmptyList("a list of patterns", Types.TEXT).map(Globs::new);
    private static final Type<Globs> KEYS = Type.nonEmptyList(
                    "a list of patterns without blanks or quotes", Types.matching("a pattern", "[^\\s\"]+"))
            .map(Globs::new);
    private static final Type<Instant> TIME =
            Type.single("a time with its offset, such as 2026-03-01T12:00Z", RefuseSettings::time);

    static final Setting<Globs> KEY = Setting.optional("key", KEYS, "The record's key, without quotes.");
    static final Setting<Globs> ID = Setting.optional("id", PATTERNS, "The `requestId`.");
    static final Setting<Globs> COMMAND = Setting.optional("command", RouteSettings.COMMANDS, "The command's name.");
    static final Setting<Instant> SINCE = Setting.optional("since", TIME, "Only records that are dated then or later.");
    static final Setting<Instant> UNTIL = Setting.optional("until", TIME, "Only records that are dated earlier.");
    static final Setting<String> REASON = Setting.optional(
            "reason", Types.matching("text of up to 200 characters", ".{1,200}"), "For the reply's message.");

    private RefuseSettings() {}

    static RefuseRule read(ConfigSection item, Catalogue catalogue) {
        RefuseRule rule = new RefuseRule(
                item.find(KEY).orElse(null),
                item.find(ID).orElse(null),
                item.find(COMMAND).orElse(null),
                item.find(SINCE).orElse(null),
                item.find(UNTIL).orElse(null),
                item.find(REASON).orElse(null));
        List<Setting<?>> parts = List.of(KEY, ID, COMMAND, SINCE, UNTIL);
        parts.forEach(item::refuseBlank);
        if (parts.stream().noneMatch(part -> item.has(part.key()))) {
            item.error(KEY.key(), "give a key, an id, a command or a time; to refuse all, give id: \"*\"");
        }
        if (rule.since() != null && rule.until() != null && !rule.since().isBefore(rule.until())) {
            item.error(UNTIL.key(), "must be later than since");
        }
        if (rule.command() != null) {
            RouteSettings.warnOfIdlePatterns(item, COMMAND.key(), rule.command(), catalogue);
        }
        item.refuseUnknownKeys();
        return rule;
    }

    private static Instant time(String text) {
        try {
            return OffsetDateTime.parse(text.replace(' ', 'T')).toInstant();
        } catch (DateTimeException e) {
            throw new IllegalArgumentException(e);
        }
    }
}
