package io.smoibridge.codec.mml;

/** MML's character classes and the scanning that its readers share. Only ASCII counts as a letter or a digit. */
final class Syntax {
    static final int MAX_WORDS = 3;
    static final int MAX_WORD_LENGTH = 8;
    static final int MAX_NAME_LENGTH = 16;

    private Syntax() {}

    static boolean isDigit(char c) {
        return c >= '0' && c <= '9';
    }

    static boolean isNameChar(char c) {
        return (c >= 'A' && c <= 'Z') || (c >= 'a' && c <= 'z') || isDigit(c) || c == '_' || c == '/';
    }

    static boolean isBareChar(char c) {
        return isNameChar(c) || c == '-' || c == '.' || c == '*' || c == '#';
    }

    static boolean isBlank(char c) {
        return c == ' ' || c == '\t' || c == '\r' || c == '\n';
    }

    static boolean isIdentifier(String text, int from, int to, int maxLength) {
        return to > from
                && to - from <= maxLength
                && !isDigit(text.charAt(from))
                && text.charAt(from) != '/'
                && skipName(text, from, to) == to;
    }

    static boolean isWord(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (!isBareChar(text.charAt(i))) {
                return false;
            }
        }
        return !text.isEmpty();
    }

    static int skipBlanks(String text, int from, int to) {
        int at = from;
        while (at < to && isBlank(text.charAt(at))) {
            at++;
        }
        return at;
    }

    static int skipBlanksBack(String text, int from, int to) {
        int end = to;
        while (end > from && isBlank(text.charAt(end - 1))) {
            end--;
        }
        return end;
    }

    static int skipName(String text, int from, int to) {
        int at = from;
        while (at < to && isNameChar(text.charAt(at))) {
            at++;
        }
        return at;
    }

    static String trimmed(String text, int from, int to) {
        int start = skipBlanks(text, from, to);
        return text.substring(start, skipBlanksBack(text, start, to));
    }

    /** Whether {@code NAME=} comes next, blanks aside. */
    static boolean startsParameter(String text, int from, int to) {
        int start = skipBlanks(text, from, to);
        int end = skipName(text, start, to);
        int next = skipBlanks(text, end, to);
        return end > start && next < to && text.charAt(next) == '=';
    }

    /** The index of the quote that closes the one at {@code open}, or -1. A backslash escapes only a quote. */
    static int closingQuote(String text, int open, int to) {
        int at = text.indexOf('"', open + 1);
        while (at >= 0 && at < to && text.charAt(at - 1) == '\\') {
            at = text.indexOf('"', at + 1);
        }
        return at < to ? at : -1;
    }

    static String unescape(String text) {
        return text.indexOf('\\') < 0 ? text : text.replace("\\\"", "\"");
    }

    /** The content of a value that is one quoted string; any other value as it is. */
    static String unquote(String value) {
        int last = value.length() - 1;
        boolean quoted = last > 0 && value.charAt(0) == '"' && closingQuote(value, 0, value.length()) == last;
        return quoted ? unescape(value.substring(1, last)) : value;
    }

    /** Unlike {@link String#toUpperCase}, this never turns a foreign letter into an ASCII one. */
    static String upperCase(String text) {
        char[] changed = null;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c >= 'a' && c <= 'z') {
                if (changed == null) {
                    changed = text.toCharArray();
                }
                changed[i] = (char) (c - 'a' + 'A');
            }
        }
        return changed == null ? text : new String(changed);
    }
}
