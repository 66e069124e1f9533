package io.smoibridge.service.cli;

import static java.util.Objects.requireNonNull;

import io.smoibridge.codec.text.Durations;
import io.smoibridge.service.tools.books.Period;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.time.temporal.TemporalAccessor;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A period, as the tools for the books take it. Its end is not part of it. */
final class PeriodOptions {
    @Option(names = "--day", paramLabel = "DATE", description = "One day, such as 2026-03-01, or yesterday.")
    private @Nullable String day;

    @Option(
            names = "--since",
            paramLabel = "TIME",
            description =
                    "The period's start: 2026-03-01, 2026-03-01T14:00, the same with an offset, or 2h for two hours ago.")
    private @Nullable String since;

    @Option(names = "--until", paramLabel = "TIME", description = "Its end, which is not part of it.")
    private @Nullable String until;

    /**
     * Null if none is given.
     *
     * @param zone of times that have no offset
     * @param otherEnd for {@code --since} alone; null if both ends are needed
     */
    @Nullable
    Period period(Tool tool, ZoneId zone, @Nullable Instant otherEnd) {
        if (day == null && since == null && until == null) {
            return null;
        }
        if (day != null ? since != null || until != null : since == null || (until == null && otherEnd == null)) {
            throw tool.mistake("Give either --day, or --since and --until.");
        }
        try {
            LocalDate date = day == null
                    ? null
                    : day.equals("yesterday") ? LocalDate.now(zone).minusDays(1) : LocalDate.parse(day);
            Instant from = date != null ? date.atStartOfDay(zone).toInstant() : time(requireNonNull(since), zone);
            Instant to = date != null
                    ? date.plusDays(1).atStartOfDay(zone).toInstant()
                    : until == null ? requireNonNull(otherEnd) : time(until, zone);
            if (!from.isBefore(to)) {
                throw tool.mistake("--since must be earlier than --until.");
            }
            return new Period(from, to.minusMillis(1));
        } catch (DateTimeException e) {
            throw tool.mistake(
                    "Give a date as 2026-03-01, and a time as 2026-03-01T14:00, 2026-03-01T14:00+08:00 or 2h.");
        }
    }

    private static Instant time(String text, ZoneId zone) {
        String iso = (text.length() == "2026-03-01".length() ? text + "T00:00" : text).replace(' ', 'T');
        return Durations.parse(text).map(Instant.now()::minus).orElseGet(() -> {
            TemporalAccessor time =
                    DateTimeFormatter.ISO_DATE_TIME.parseBest(iso, OffsetDateTime::from, LocalDateTime::from);
            return time instanceof LocalDateTime local ? local.atZone(zone).toInstant() : Instant.from(time);
        });
    }
}
