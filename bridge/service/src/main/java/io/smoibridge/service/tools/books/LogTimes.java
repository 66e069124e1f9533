package io.smoibridge.service.tools.books;

import static java.util.Objects.requireNonNullElse;

import io.smoibridge.codec.text.Printable;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How the log writes its times. For one thread. */
public final class LogTimes {

    private static final Map<String, Integer> EPOCH_DIGITS = Map.of("epoch-seconds", 10, "epoch-millis", 13);
    private static final Pattern DAYS = Pattern.compile("\\d{5}(\\.\\d+)?( 0(\\.\\d+)?)?");
    private static final LocalDateTime DAY_ZERO = LocalDateTime.of(1899, 12, 30, 0, 0);

    /** Whatever the pattern, these can be read in only one way. */
    private static final DateTimeFormatter ISO = strict(new DateTimeFormatterBuilder()
            .appendPattern("uuuu['-']['/']M['-']['/']d['T'][' ']H:mm:ss")
            .appendFraction(ChronoField.NANO_OF_SECOND, 0, 9, true)
            .appendPattern("[' '][XXX][XX]"));

    private final String pattern;
    private final @Nullable DateTimeFormatter format;
    private final ZoneId zone;
    private String lastCell = "";
    private List<Instant> lastTimes = List.of();

    LogTimes(String pattern, ZoneId zone) {
        this.pattern = pattern;
        this.zone = zone;
        // Strict resolving refuses 30 February, and needs an era to make sense of yyyy.
        this.format = EPOCH_DIGITS.containsKey(pattern)
                ? null
                : strict(new DateTimeFormatterBuilder()
                        .parseCaseInsensitive()
                        .appendPattern(pattern)
                        .parseDefaulting(ChronoField.ERA, 1));
    }

    /** Throws {@link IllegalArgumentException} unless the pattern is one of {@link DateTimeFormatter}, {@code epoch-seconds} or {@code epoch-millis}. */
    public static String checked(String pattern) {
        return new LogTimes(pattern, ZoneOffset.UTC).pattern;
    }

    /** Two instants in the hour that repeats when clocks go back, and otherwise one. */
    List<Instant> read(String cell, boolean inWorkbook) {
        if (lastTimes.isEmpty() || !cell.equals(lastCell)) {
            lastTimes = instantsOf(parse(cell, inWorkbook));
            lastCell = cell;
        }
        return lastTimes;
    }

    private TemporalAccessor parse(String cell, boolean inWorkbook) {
        if (inWorkbook && DAYS.matcher(cell).matches()) {
            return DAY_ZERO.plusSeconds(Math.round(Stream.of(cell.split(" ", -1))
                            .mapToDouble(Double::parseDouble)
                            .sum()
                    * 86_400));
        }
        if (format == null && cell.matches("\\d{" + EPOCH_DIGITS.get(pattern) + "}(\\.\\d+)?")) {
            BigDecimal number = new BigDecimal(cell);
            return Instant.ofEpochMilli(number.movePointRight(pattern.equals("epoch-seconds") ? 3 : 0)
                    .longValue());
        }
        try {
            return requireNonNullElse(format, ISO).parseBest(cell, ZonedDateTime::from, LocalDateTime::from);
        } catch (DateTimeException e) {
            return parseIso(cell);
        }
    }

    private TemporalAccessor parseIso(String cell) {
        try {
            // A pattern with the day before the month would be misread.
            return ISO.parseBest(pattern.matches("[yu]+\\W*d.*") ? "" : cell, ZonedDateTime::from, LocalDateTime::from);
        } catch (DateTimeException e) {
            // Only the shape is shown, as a wrong column could hold a card's PIN.
            throw new DateTimeException(
                    "'" + Printable.excerpt(cell).replaceAll("\\d", "9")
                            + "' (digits shown as 9) is not a date and time" + " of the form " + pattern
                            + ". Mend it, or give a time-format",
                    e);
        }
    }

    private List<Instant> instantsOf(TemporalAccessor time) {
        if (!(time instanceof LocalDateTime local)) {
            return List.of(Instant.from(time));
        }
        List<Instant> instants = zone.getRules().getValidOffsets(local).stream()
                .map(local::toInstant)
                .toList();
        if (instants.isEmpty()) {
            throw new DateTimeException("clocks in " + zone + " skipped " + local + ". Check the zone");
        }
        return instants;
    }

    private static DateTimeFormatter strict(DateTimeFormatterBuilder builder) {
        return builder.toFormatter(Locale.ENGLISH).withResolverStyle(ResolverStyle.STRICT);
    }
}
