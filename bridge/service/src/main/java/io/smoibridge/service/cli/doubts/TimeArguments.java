package io.smoibridge.service.cli.doubts;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.temporal.ChronoUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads the times and durations of the command line. */
public final class TimeArguments {
    private static final Pattern DURATION = Pattern.compile("(\\d{1,5})([smhd])");

    private TimeArguments() {}

    /** Such as {@code 90s} or {@code 2h}. */
    public static final class Length implements ITypeConverter<Duration> {
        @Override
        public Duration convert(String text) {
            Matcher duration = DURATION.matcher(text);
            if (!duration.matches()) {
                throw new TypeConversionException("give a duration such as 90s, 15m, 2h or 1d");
            }
            ChronoUnit unit =
                    switch (duration.group(2)) {
                        case "s" -> ChronoUnit.SECONDS;
                        case "m" -> ChronoUnit.MINUTES;
                        case "h" -> ChronoUnit.HOURS;
                        default -> ChronoUnit.DAYS;
                    };
            return Duration.of(Long.parseLong(duration.group(1)), unit);
        }
    }

    /** A time with its offset, so that no zone has to be assumed. */
    public static final class Exact implements ITypeConverter<Instant> {
        @Override
        public Instant convert(String text) {
            try {
                return OffsetDateTime.parse(text.replace(' ', 'T')).toInstant();
            } catch (DateTimeException e) {
                throw new TypeConversionException(
                        "give a time with its offset, such as 2026-03-01T14:00+08:00 or 2026-03-01T06:00Z");
            }
        }
    }

    /** An exact time, or a duration that counts back from now. */
    public static final class ExactOrAgo implements ITypeConverter<Instant> {
        @Override
        public Instant convert(String text) {
            return DURATION.matcher(text).matches()
                    ? Instant.now().minus(new Length().convert(text))
                    : new Exact().convert(text);
        }
    }
}
