package io.smoibridge.service.config;

import java.util.List;

/** Patterns in which {@code *} stands for any text and {@code ?} for one character, matched in any letter case. */
public record Globs(List<String> patterns) {
    public Globs {
        patterns = List.copyOf(patterns);
    }

    public static Globs of(String... patterns) {
        return new Globs(List.of(patterns));
    }

    public boolean matches(String text) {
        for (int i = 0; i < patterns.size(); i++) {
            if (matches(patterns.get(i), text)) {
                return true;
            }
        }
        return false;
    }

    // This runs for each request on text from the caller, so it returns only to the last star, unlike a regex.
    private static boolean matches(String pattern, String text) {
        int inPattern = 0;
        int inText = 0;
        int afterStar = -1;
        int starEnd = 0;
        while (inText < text.length()) {
            boolean more = inPattern < pattern.length();
            if (more && pattern.charAt(inPattern) == '*') {
                afterStar = ++inPattern;
                starEnd = inText;
                if (afterStar == pattern.length()) {
                    return true;
                }
            } else if (more && same(pattern.charAt(inPattern), text.charAt(inText))) {
                inPattern++;
                inText++;
            } else if (afterStar >= 0) {
                inPattern = afterStar;
                inText = ++starEnd;
            } else {
                return false;
            }
        }
        while (inPattern < pattern.length() && pattern.charAt(inPattern) == '*') {
            inPattern++;
        }
        return inPattern == pattern.length();
    }

    private static boolean same(char wanted, char found) {
        return wanted == '?' || Character.toUpperCase(wanted) == Character.toUpperCase(found);
    }

    @Override
    public String toString() {
        return patterns.toString();
    }
}
