package io.smoibridge.schemas.wire;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;

/** Reads an instant from ISO-8601, epoch milliseconds or an Avro timestamp. It never guesses a zone or a unit. */
final class InstantParser {
    private static final DateTimeFormatter ISO_8601 = new DateTimeFormatterBuilder()
            .parseCaseInsensitive()
            .append(DateTimeFormatter.ISO_LOCAL_DATE_TIME)
            .parseLenient() // +01, +0100 and +01:00
            .appendOffset("+HH", "Z")
            .toFormatter(Locale.ROOT)
            .withResolverStyle(ResolverStyle.STRICT);

    /** The years 2001 to 5138 when read as seconds, and none after 1973 when read as milliseconds. */
    private static final long FIRST_SECONDS = 1_000_000_000L;

    private static final long LAST_SECONDS = 100_000_000_000L;
    private static final Instant LAST = Instant.parse("9999-12-31T23:59:59.999Z");
    private static final int MAX_LONG_DIGITS = 18;

    private static final String JACKSON_MEND = "disable SerializationFeature.WRITE_DATES_AS_TIMESTAMPS";

    private InstantParser() {}

    static Instant read(String field, Object value) {
        if (value instanceof Instant instant) {
            return instant.truncatedTo(ChronoUnit.MILLIS);
        } else if (value instanceof Long millis) {
            return Instant.ofEpochMilli(millis);
        } else if (value instanceof String text) {
            return parse(field, text.strip());
        }
        throw refuse(field, "is " + Fields.describe(value) + mendFor(value));
    }

    /** Such values come from a serializer's defaults, so their sender may well believe that it gave an instant. */
    private static String mendFor(Object value) {
        if (value == Fields.Unusable.FRACTION) {
            return ". Jackson 2 writes an Instant so, unless you " + JACKSON_MEND;
        } else if (value instanceof List) {
            return ". Jackson 2 writes a LocalDateTime so: use an Instant, and " + JACKSON_MEND;
        } else if (value == Fields.Unusable.FLOAT) {
            return ". Declare it as a long with the logical type timestamp-millis."
                    + " If your serializer infers the schema, send it as a string";
        }
        return "";
    }

    /** Also refuses the wrong unit, which would make a request expire at once, or never. */
    static Instant readDeadline(Object value) {
        Instant deadline = read("deadline", value);
        if (deadline.isAfter(LAST)) {
            throw refuse("deadline", "is past the year 9999, so it looks like microseconds or nanoseconds");
        }
        long millis = deadline.isBefore(Instant.EPOCH) ? -1 : deadline.toEpochMilli();
        if (millis >= FIRST_SECONDS && millis < LAST_SECONDS) {
            throw refuse("deadline", "looks like epoch seconds");
        }
        if (millis < FIRST_SECONDS && value instanceof Long) {
            throw refuse("deadline", "looks like a duration, not an instant");
        }
        return deadline;
    }

    private static Instant parse(String field, String text) {
        if (!text.isEmpty() && text.length() <= MAX_LONG_DIGITS && isDigits(text)) {
            return Instant.ofEpochMilli(Long.parseLong(text));
        }
        try {
            return ISO_8601.parse(text.replace(' ', 'T'), OffsetDateTime::from)
                    .toInstant()
                    .truncatedTo(ChronoUnit.MILLIS);
        } catch (DateTimeException e) {
            throw refuse(field, "is not a date and time with a zone offset");
        }
    }

    private static boolean isDigits(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) < '0' || text.charAt(i) > '9') {
                return false;
            }
        }
        return true;
    }

    private static BadRecordException refuse(String field, String why) {
        return BadRecordException.invalid("Field '" + field + "' " + why
                + ". Give ISO-8601, such as 2030-01-31T12:00:00Z, or whole epoch milliseconds.");
    }
}
