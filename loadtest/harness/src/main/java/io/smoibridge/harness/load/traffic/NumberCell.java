package io.smoibridge.harness.load.traffic;

import io.smoibridge.codec.text.Printable;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a subscriber's number from a cell. It undoes only such formatting as has lost no digit. */
final class NumberCell {
    private static final Pattern SCIENTIFIC = Pattern.compile("\\b\\d([.,]\\d{1,20})?[eE][+-]?\\d{1,3}\\b");

    private static final int MAX_CELL_LENGTH = 64;
    private static final int MIN_DIGITS = 5;

    /** As in E.164. It is also all that a spreadsheet keeps of a number; the rest turn into zeros. */
    private static final int MAX_DIGITS = 15;

    private static final Pattern MARKED_AS_TEXT = Pattern.compile("=\"(.*)\"|'(.*?)'?");
    private static final Pattern ZERO_FRACTION = Pattern.compile("[.,]00?$");
    private static final Pattern DIALLED = Pattern.compile("\\+?\\d+([ -]\\d+)*");
    private static final Pattern THOUSANDS = Pattern.compile("\\d{1,3}([.,'\u2019])\\d{3}(\\1\\d{3})+");
    private static final Pattern DATE = Pattern.compile("(19|20)\\d\\d-\\d\\d-\\d\\d|\\d\\d-\\d\\d-(19|20)\\d\\d");
    private static final Pattern NOT_DIGIT = Pattern.compile("\\D");

    private NumberCell() {}

    /** One letter among digits is more likely a slip in a number, or an exponent. */
    static boolean isHeading(String cell) {
        return cell.codePoints().filter(Character::isLetter).count() >= 2;
    }

    /** Takes a tidy cell. The message of its {@link IllegalArgumentException} has the cause and the mend. */
    static String digits(String cell) {
        Matcher marked = MARKED_AS_TEXT.matcher(cell);
        String text = marked.matches() ? Objects.requireNonNullElse(marked.group(1), marked.group(2)) : cell;
        if (SCIENTIFIC.matcher(text).matches()) {
            throw refusal(
                    cell,
                    "is in scientific notation, which drops digits. Format the column as text, enter or import the"
                            + " numbers again, and save");
        }
        String whole = ZERO_FRACTION.matcher(text).replaceFirst("");
        String digits = NOT_DIGIT.matcher(whole).replaceAll("");
        if (!looksLikeNumber(whole) || digits.length() < MIN_DIGITS || digits.length() > MAX_DIGITS) {
            throw refusal(
                    cell,
                    "is not a number of " + MIN_DIGITS + " to " + MAX_DIGITS + " digits. Mend or delete that line");
        }
        return digits;
    }

    private static boolean looksLikeNumber(String text) {
        return text.length() <= MAX_CELL_LENGTH
                && !DATE.matcher(text).matches()
                && (DIALLED.matcher(text).matches() || THOUSANDS.matcher(text).matches());
    }

    private static IllegalArgumentException refusal(String cell, String why) {
        return new IllegalArgumentException(Printable.excerpt(cell) + " " + why);
    }
}
