package io.smoibridge.schemas.wire;

import org.jspecify.annotations.Nullable;

/** Normalises the names in a request, and makes a caller's text safe to quote. */
final class RequestNames {
    private static final int MAX_ECHOED_ID = 4 * RequestLimits.MAX_ID_BYTES;

    private RequestNames() {}

    /** Upper-case words with one blank between them, or null if the text is no command. */
    static @Nullable String command(String given) {
        return normalise(given, true);
    }

    /** Upper case without blanks, or null if the text is no name. */
    static @Nullable String parameter(String given) {
        return normalise(given, false);
    }

    private static @Nullable String normalise(String given, boolean words) {
        String name = isNormal(given, words) ? given : fold(given, words);
        return name == null || name.isEmpty() || name.length() > RequestLimits.MAX_NAME_LENGTH ? null : name;
    }

    private static boolean isNormal(String text, boolean words) {
        char previous = ' ';
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (!isNameCharacter(c) && !(words && c == ' ' && previous != ' ')) {
                return false;
            }
            previous = c;
        }
        return previous != ' ';
    }

    /** Folds ASCII alone: Unicode's rules would turn look-alikes, such as the long s, into real names. */
    private static @Nullable String fold(String text, boolean words) {
        StringBuilder name = new StringBuilder();
        boolean gap = false;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (Character.isWhitespace(c) || Character.isSpaceChar(c)) {
                gap = words && !name.isEmpty();
                continue;
            }
            char upper = c >= 'a' && c <= 'z' ? Character.toUpperCase(c) : c;
            if (!isNameCharacter(upper)) {
                return null;
            }
            if (gap) {
                name.append(' ');
                gap = false;
            }
            name.append(upper);
        }
        return name.toString();
    }

    private static boolean isNameCharacter(char c) {
        return (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_' || c == '-';
    }

    /** A name as a message may show it: short, on one line, and cut where a value might begin. */
    static String quote(String name) {
        StringBuilder shown = new StringBuilder("'");
        for (int i = 0; i < name.length(); i++) {
            char c = name.charAt(i);
            if (c == '=' || c == ':' || i == RequestLimits.MAX_NAME_LENGTH) {
                shown.append("...");
                break;
            }
            shown.append((c >= ' ' && c <= '~') || Character.isLetterOrDigit(c) ? c : '?');
        }
        return shown.append('\'').toString();
    }

    static @Nullable String idToEcho(@Nullable Object given) {
        if (given instanceof String id) {
            return id.length() <= MAX_ECHOED_ID && isWellFormed(id) ? id : null;
        }
        return given instanceof Long ? given.toString() : null;
    }

    /** False for half a surrogate pair, which JSON can spell and UTF-8 cannot. */
    static boolean isWellFormed(String text) {
        for (int i = 0; i < text.length(); ) {
            int codePoint = text.codePointAt(i);
            if (codePoint >= Character.MIN_SURROGATE && codePoint <= Character.MAX_SURROGATE) {
                return false;
            }
            i += Character.charCount(codePoint);
        }
        return true;
    }
}
