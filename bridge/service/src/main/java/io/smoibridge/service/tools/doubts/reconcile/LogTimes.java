package io.smoibridge.service.tools.doubts.reconcile;

import io.smoibridge.codec.text.Printable;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.util.List;
import java.util.Locale;

/** How the log writes its times. */
public final class LogTimes {
    private final String pattern;
    private final DateTimeFormatter format;
    private final ZoneId zone;

    /** Throws {@link IllegalArgumentException} if the pattern is not one of {@link DateTimeFormatter}. */
    public LogTimes(String pattern, ZoneId zone) {
        this.pattern = pattern;
        this.zone = zone;
        // Strict resolving refuses 30 February, and needs an era to make sense of yyyy.
        this.format = new DateTimeFormatterBuilder()
                .parseCaseInsensitive()
                .appendPattern(pattern)
                .parseDefaulting(ChronoField.ERA, 1)
                .toFormatter(Locale.ENGLISH)
                .withResolverStyle(ResolverStyle.STRICT);
    }

    /** Two instants in the hour that repeats when clocks go back, and otherwise one. */
    List<Instant> read(String cell) {
        TemporalAccessor time;
        try {
            time = format.parseBest(cell, ZonedDateTime::from, LocalDateTime::from);
        } catch (DateTimeException e) {
            // Only the shape is shown, as a wrong column could hold a card's PIN.
            throw new DateTimeException(
                    "'" + Printable.excerpt(cell).replaceAll("\\d", "9")
                            + "' (digits shown as 9) is not a date and time" + " of the form " + pattern
                            + ". Mend it, or give --time-format",
                    e);
        }
        if (!(time instanceof LocalDateTime local)) {
            return List.of(Instant.from(time));
        }
        List<Instant> instants = zone.getRules().getValidOffsets(local).stream()
                .map(local::toInstant)
                .toList();
        if (instants.isEmpty()) {
            throw new DateTimeException("clocks in " + zone + " skipped " + local + ". Check --zone");
        }
        return instants;
    }
}
