package io.smoibridge.codec.mml;

import java.util.ArrayList;
import java.util.List;

/**
 * A piece of an ATTR or RESULT value.
 *
 * @param separator the {@code |} or {@code &} after it, or {@link #END}
 */
record Cell(String text, boolean quoted, char separator) {
    static final char END = 0;

    /**
     * Splits at each of the separators. Blanks around a cell go, and those inside its quotes stay.
     *
     * @param inString whether the value is the content of a string, where a quote is only a character
     */
    static List<Cell> split(String value, String separators, boolean inString) {
        List<Cell> cells = new ArrayList<>();
        int end = value.length();
        // Once no closing quote is left, looking again from each later cell would take quadratic time.
        boolean quotesLeft = !inString;
        for (int at = 0; at <= end; at++) {
            int start = Syntax.skipBlanks(value, at, end);
            int close = -1;
            if (quotesLeft && start < end && value.charAt(start) == '"') {
                close = Syntax.closingQuote(value, start, end);
                quotesLeft = close >= 0;
            }
            at = Math.max(start, close);
            while (at < end && separators.indexOf(value.charAt(at)) < 0) {
                at++;
            }
            int stop = Syntax.skipBlanksBack(value, start, at);
            boolean quoted = close >= 0 && close == stop - 1;
            String text = quoted ? Syntax.unescape(value.substring(start + 1, close)) : value.substring(start, stop);
            cells.add(new Cell(text, quoted, at < end ? value.charAt(at) : END));
        }
        return cells;
    }

    /** Whether nothing at all was written, as after the bar that closes a row. */
    boolean isAbsent() {
        return !quoted && text.isEmpty();
    }
}
