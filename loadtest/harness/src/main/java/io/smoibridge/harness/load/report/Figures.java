package io.smoibridge.harness.load.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Duration;
import java.util.Locale;

/** Numbers for people, the same in every locale. */
public final class Figures {
    private static final MathContext THREE_DIGITS = new MathContext(3);

    private Figures() {}

    /** Three significant digits, or all whole ones: 0.25, 12.3, 12,345. */
    public static String of(double value) {
        return value >= 100
                ? String.format(Locale.ROOT, "%,.0f", value)
                : new BigDecimal(value, THREE_DIGITS).stripTrailingZeros().toPlainString();
    }

    public static String of(long count) {
        return String.format(Locale.ROOT, "%,d", count);
    }

    public static String of(Duration time) {
        long millis = time.toMillis();
        return millis % 1_000 == 0 && millis > 0 ? of(millis / 1e3) + " s" : of(millis) + " ms";
    }

    static String percentile(double percentile) {
        return percentile == 100
                ? "max"
                : "p" + BigDecimal.valueOf(percentile).stripTrailingZeros().toPlainString();
    }
}
