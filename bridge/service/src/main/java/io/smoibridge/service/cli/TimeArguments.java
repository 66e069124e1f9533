package io.smoibridge.service.cli;

import io.smoibridge.codec.text.Durations;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads the times and durations of the command line. */
final class TimeArguments {

    private TimeArguments() {}

    /** Such as {@code 90s} or {@code 2h}. */
    public static final class Length implements ITypeConverter<Duration> {
        @Override
        public Duration convert(String text) {
            return Durations.parse(text)
                    .orElseThrow(() -> new TypeConversionException("give a duration such as 90s, 15m, 2h or 1d"));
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

    /** Such as {@code Africa/Lagos} or {@code +01:00}. */
    public static final class Zone implements ITypeConverter<ZoneId> {
        @Override
        public ZoneId convert(String text) {
            try {
                return ZoneId.of(text);
            } catch (DateTimeException e) {
                throw new TypeConversionException("give a zone such as Africa/Lagos, UTC or +01:00");
            }
        }
    }

    /** An exact time, or a duration that counts back from now. */
    public static final class ExactOrAgo implements ITypeConverter<Instant> {
        @Override
        public Instant convert(String text) {
            return Durations.parse(text).map(Instant.now()::minus).orElseGet(() -> new Exact().convert(text));
        }
    }
}
