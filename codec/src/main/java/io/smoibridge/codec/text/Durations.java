package io.smoibridge.codec.text;

import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads durations as settings and command lines give them. */
public final class Durations {

    private static final Pattern FORM = Pattern.compile("([0-9]{1,10}) ?([A-Za-z]+)");
    private static final Map<String, ChronoUnit> UNITS = Map.of(
            "ms",
            ChronoUnit.MILLIS,
            "s",
            ChronoUnit.SECONDS,
            "m",
            ChronoUnit.MINUTES,
            "h",
            ChronoUnit.HOURS,
            "d",
            ChronoUnit.DAYS);

    private Durations() {}

    /** Empty unless the text is a whole number and one of the units ms, s, m, h and d, such as {@code 500ms}. */
    public static Optional<Duration> parse(String text) {
        Matcher parts = FORM.matcher(text);
        return !parts.matches()
                ? Optional.empty()
                : Optional.ofNullable(UNITS.get(parts.group(2).toLowerCase(Locale.ROOT)))
                        .map(unit -> Duration.of(Long.parseLong(parts.group(1)), unit));
    }
}
