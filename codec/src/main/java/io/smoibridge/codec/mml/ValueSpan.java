package io.smoibridge.codec.mml;

/**
 * How far a value reaches in text that may be sloppy. A comma ends it only if {@code NAME=} follows, because servers
 * leave a DESC with commas unquoted.
 *
 * @param end the index of the comma after the value, or the end of the text
 * @param brokenQuotes whether a quote is left open, or is closed in mid-value
 * @param bareDelimiter whether a comma, semicolon or equals sign stands outside quotes
 */
record ValueSpan(int end, boolean brokenQuotes, boolean bareDelimiter) {
    static ValueSpan scan(String text, int from, int to) {
        int at = Syntax.skipBlanks(text, from, to);
        boolean startsQuoted = at < to && text.charAt(at) == '"';
        boolean broken = false;
        boolean delimiter = false;
        boolean strayQuoteOpen = false;
        char previous = '&';
        for (; at < to; at++) {
            char c = text.charAt(at);
            if (Syntax.isBlank(c)) {
                continue;
            }
            if (c == ',' && endsValue(text, at + 1, to)) {
                break;
            }
            if (c == '"' && !strayQuoteOpen && (previous == '&' || previous == '|')) {
                at = Syntax.closingQuote(text, at, to);
                if (at < 0) {
                    return new ValueSpan(to, true, delimiter);
                }
                int next = Syntax.skipBlanks(text, at + 1, to);
                broken |= next < to && "&|,".indexOf(text.charAt(next)) < 0;
            } else if (c == '"' && previous != '\\') {
                strayQuoteOpen = !strayQuoteOpen;
            } else if (c == ',' || c == ';' || c == '=') {
                delimiter = true;
                broken |= startsQuoted && previous == '"';
            }
            previous = c;
        }
        return new ValueSpan(at, broken || strayQuoteOpen, delimiter);
    }

    private static boolean endsValue(String text, int afterComma, int to) {
        return Syntax.startsParameter(text, afterComma, to) || Syntax.skipBlanks(text, afterComma, to) == to;
    }
}
