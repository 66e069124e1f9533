package io.smoibridge.codec.catalogue;

import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/** Whole numbers, read strictly: the JDK's parsers take a plus sign and the digits of any script. */
final class Numbers {
    private static final String LARGEST = Long.toString(Long.MAX_VALUE);
    private static final String SMALLEST = Long.toString(Long.MIN_VALUE).substring(1);
    private static final int LONGEST_WITH_BASE = 2 + Long.SIZE;

    private Numbers() {}

    static boolean isDigits(String text, int from) {
        for (int i = from; i < text.length(); i++) {
            if (text.charAt(i) < '0' || text.charAt(i) > '9') {
                return false;
            }
        }
        return from < text.length();
    }

    /** The number without leading zeros, or null if the text is not a decimal that fits in 64 bits. */
    static @Nullable String canonical(String text) {
        boolean negative = text.startsWith("-");
        int first = negative ? 1 : 0;
        if (!isDigits(text, first)) {
            return null;
        }
        while (first < text.length() - 1 && text.charAt(first) == '0') {
            first++;
        }
        String digits = text.substring(first);
        String limit = negative ? SMALLEST : LARGEST;
        if (digits.length() > limit.length() || (digits.length() == limit.length() && digits.compareTo(limit) > 0)) {
            return null;
        }
        return negative && !digits.equals("0") ? "-" + digits : digits;
    }

    /** Converts a well-formed {@code B'}, {@code O'}, {@code D'} or {@code H'} number, and leaves all else alone. */
    static String inDecimal(String bare) {
        if (bare.indexOf('\'') != 1 || bare.length() > LONGEST_WITH_BASE) {
            return bare;
        }
        int radix =
                switch (Character.toUpperCase(bare.charAt(0))) {
                    case 'B' -> 2;
                    case 'O' -> 8;
                    case 'H' -> 16;
                    default -> 10;
                };
        return new BigInteger(bare.substring(2), radix).toString();
    }

    /** Says why a text is not a number or a string of digits, without showing it. */
    static String flaw(String text) {
        if (text.isEmpty()) {
            return "is empty";
        }
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (Character.isWhitespace(c) || Character.isSpaceChar(c)) {
                return "has a blank";
            } else if (c == '+') {
                return "has a plus sign";
            } else if (c == '.') {
                return "has a fraction";
            } else if (c == ',') {
                return "has a comma";
            } else if (c > '9' && Character.isDigit(c)) {
                return "has digits that are not ASCII";
            } else if (!Character.isDigit(c) && (c != '-' || i > 0 || text.length() == 1)) {
                return "has a character that is not a digit";
            }
        }
        return canonical(text) == null ? "is too large" : "has a minus sign";
    }
}
