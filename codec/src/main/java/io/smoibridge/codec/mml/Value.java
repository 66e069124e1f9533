package io.smoibridge.codec.mml;

import java.util.List;

/** A parameter's value. Any may be a secret, so {@code toString} shows none. */
public sealed interface Value {
    static Value text(String text) {
        return new Text(text);
    }

    static Value number(long number) {
        return new Bare(Long.toString(number));
    }

    /** A string, date or time. It is quoted unless quoting is off. */
    record Text(String text) implements Value {
        @Override
        public String toString() {
            return "Text[" + text.length() + " characters]";
        }
    }

    /** What is never quoted: an identifier, a decimal, or a number with its base such as {@code H'1F}. */
    record Bare(String text) implements Value {
        /** Throws {@link MmlException} unless {@link #accepts} holds. */
        public Bare {
            if (!accepts(text)) {
                throw new MmlException("a value without quotes must be a number or a single word");
            }
        }

        /** Whether the text is a word of letters, digits and {@code _/-.*#}, or a B', O', D', H' or N' number. */
        public static boolean accepts(String text) {
            if (text.length() < 3 || text.charAt(1) != '\'') {
                return Syntax.isWord(text);
            }
            int radix =
                    switch (text.charAt(0)) {
                        case 'B', 'b' -> 2;
                        case 'O', 'o' -> 8;
                        case 'D', 'd', 'N', 'n' -> 10;
                        case 'H', 'h' -> 16;
                        default -> 0;
                    };
            int first = text.regionMatches(true, 0, "D'-", 0, 3) ? 3 : 2;
            for (int i = first; i < text.length(); i++) {
                if (text.charAt(i) > 'z' || Character.digit(text.charAt(i), radix) < 0) {
                    return false;
                }
            }
            return first < text.length();
        }

        @Override
        public String toString() {
            return "Bare[" + text.length() + " characters]";
        }
    }

    /** {@code a&b}: single values and ranges. */
    record ValueList(List<Value> items) implements Value {
        public ValueList {
            items = List.copyOf(items);
        }
    }

    /** {@code a&&b}: every value from one single value to another, both included. */
    record Range(Value from, Value to) implements Value {}
}
