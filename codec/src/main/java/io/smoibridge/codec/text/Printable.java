package io.smoibridge.codec.text;

/** Makes someone else's text safe to quote in a message or a log line. */
public final class Printable {
    private static final int EXCERPT_LENGTH = 40;

    private Printable() {}

    /** The start of the text, on one line. */
    public static String excerpt(String text) {
        StringBuilder shown = new StringBuilder();
        text.codePoints().limit(EXCERPT_LENGTH).forEach(c -> shown.appendCodePoint(isVisible(c) ? c : '?'));
        return shown.length() < text.length() ? shown + "..." : shown.toString();
    }

    /** Whether the character is a control character or one of Unicode's own line breaks. */
    public static boolean isControl(int c) {
        return Character.isISOControl(c) || c == 0x2028 || c == 0x2029;
    }

    private static boolean isVisible(int c) {
        int type = Character.getType(c);
        return !isControl(c) && type != Character.FORMAT && type != Character.SURROGATE;
    }
}
