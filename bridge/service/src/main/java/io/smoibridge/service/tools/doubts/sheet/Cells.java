package io.smoibridge.service.tools.doubts.sheet;

import static java.util.Objects.requireNonNullElse;

import io.smoibridge.service.logging.Escapes;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What spreadsheets do to a cell, and how to keep them from it. */
public final class Cells {
    /** All that a spreadsheet keeps of a number. The other digits turn into zeros. */
    private static final int KEPT_DIGITS = 15;

    private static final Pattern MARKED_AS_TEXT = Pattern.compile("=\"(.*)\"|'(.*)");
    private static final Pattern SCIENTIFIC = Pattern.compile("[+-]?\\d([.,]\\d+)?[eE][+-]\\d+");
    private static final Pattern NUMERIC = Pattern.compile("[+-]?\\d[\\d .,'\u2019]*");
    private static final Pattern AMOUNT = Pattern.compile(
            "([+-]?)(\\d{1,30}|[1-9]\\d{0,2}([ .,'\u2019])\\d{3}(?:\\3\\d{3}){0,8})(?:([.,])(\\d{1,2}))?");
    private static final Pattern ZERO_FRACTION = Pattern.compile("(?<=\\d)[.,]00?$");
    private static final Pattern NOT_SIGNIFICANT = Pattern.compile("^[^1-9]+|\\D");

    /** A spreadsheet that is set to semicolons starts a cell after each one, even inside quotes. */
    private static final Pattern FORMULA_START = Pattern.compile("(^|;)(?=[\\p{Z}\"]*[-=+@'\uFF0B\uFF0D\uFF1D\uFF20])");

    private static final Pattern NUMBER_OR_DATE = Pattern.compile("\\d[-+\\d .,:/eE]*");

    private Cells() {}

    /** The text on one line, with an apostrophe wherever a spreadsheet could start a formula. */
    public static String inert(String text) {
        return FORMULA_START.matcher(Escapes.oneLine(text)).replaceAll("$1'");
    }

    /** As {@link #inert}, and also kept from turning into a number or a date. */
    public static String verbatim(String text) {
        return NUMBER_OR_DATE.matcher(text).matches() ? "'" + text : inert(text);
    }

    /** Without the marks that make a spreadsheet treat it as text: {@code '007} or {@code ="007"}. */
    public static String unmarked(String cell) {
        if (cell.indexOf('\'') < 0 && !cell.startsWith("=")) {
            return cell.strip();
        }
        Matcher marked = MARKED_AS_TEXT.matcher(cell);
        String text = marked.matches() ? requireNonNullElse(marked.group(1), marked.group(2)) : cell;
        return text.replace(";'", ";").strip();
    }

    public static boolean isScientific(String cell) {
        return (cell.indexOf('e') > 0 || cell.indexOf('E') > 0)
                && SCIENTIFIC.matcher(cell).matches();
    }

    /** Whether the cell says just this. 500.00 is 500, since that formatting loses nothing. */
    public static boolean says(String cell, String value) {
        return cell.equals(value)
                || (NUMERIC.matcher(cell).matches() && whole(cell).equals(value));
    }

    /**
     * The cell as a number, with any separators of thousands. Null if it is none. It may have two decimals, so 1,234 is over a thousand.
     */
    public static @Nullable BigDecimal number(String cell) {
        Matcher parts = AMOUNT.matcher(withLeadingMinus(cell.replace('\u2212', '-')));
        if (!parts.matches() || (parts.group(3) != null && parts.group(3).equals(parts.group(4)))) {
            return null;
        }
        return new BigDecimal(parts.group(1) + parts.group(2).replaceAll("\\D", "") + "."
                        + requireNonNullElse(parts.group(5), "0"))
                .stripTrailingZeros();
    }

    /** The same for any two texts that a spreadsheet may have made from one: 007 and 7, 1,000 and 1000, a and A. */
    public static String blurred(String text) {
        if (!NUMERIC.matcher(text).matches()) {
            return text.toLowerCase(Locale.ROOT);
        }
        String digits = NOT_SIGNIFICANT.matcher(whole(text)).replaceAll("");
        if (digits.length() <= KEPT_DIGITS) {
            return digits.isEmpty() ? "0" : digits;
        }
        return digits.substring(0, KEPT_DIGITS) + "0".repeat(digits.length() - KEPT_DIGITS);
    }

    public static boolean isNumeric(String cell) {
        return NUMERIC.matcher(cell).matches();
    }

    /** Accountants write (900) or 900-. */
    private static String withLeadingMinus(String cell) {
        boolean brackets = cell.startsWith("(") && cell.endsWith(")");
        return brackets || cell.endsWith("-") ? "-" + cell.substring(brackets ? 1 : 0, cell.length() - 1) : cell;
    }

    private static String whole(String number) {
        return ZERO_FRACTION.matcher(number).replaceFirst("");
    }
}
