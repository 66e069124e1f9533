package io.smoibridge.codec.mml;

import io.smoibridge.codec.text.Printable;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/** An MML command. Names are put in upper case, and parameters keep their order. */
public record Command(String name, Map<String, Value> params) {
    /** Throws {@link MmlException} if two parameters differ only in case. */
    public Command {
        name = normalise(name);
        Map<String, Value> copy = new LinkedHashMap<>(2 * params.size());
        for (Map.Entry<String, Value> param : params.entrySet()) {
            String key = Syntax.upperCase(param.getKey());
            if (copy.put(key, param.getValue()) != null) {
                throw new MmlException(Printable.excerpt(key) + " is given twice; give it once");
            }
        }
        params = Collections.unmodifiableMap(copy);
    }

    /** Upper case, with one blank between words and none around them. */
    public static String normalise(String name) {
        if (isSpacedNormally(name)) {
            return Syntax.upperCase(name);
        }
        StringBuilder words = new StringBuilder(name.length());
        for (int i = 0; i < name.length(); i++) {
            char c = name.charAt(i);
            if (!isSpace(c)) {
                if (!words.isEmpty() && isSpace(name.charAt(i - 1))) {
                    words.append(' ');
                }
                words.append(c);
            }
        }
        return Syntax.upperCase(words.toString());
    }

    /** Whether a normalised name is one to three identifiers of at most 8 characters, and not a message prefix. */
    public static boolean isName(String name) {
        int start = 0;
        for (int words = 0; words < Syntax.MAX_WORDS; words++) {
            int blank = name.indexOf(' ', start);
            if (!Syntax.isIdentifier(name, start, blank < 0 ? name.length() : blank, Syntax.MAX_WORD_LENGTH)) {
                return false;
            }
            if (blank < 0) {
                return !name.equals("ACK") && !name.equals("NOTIFY") && !name.equals("MON");
            }
            start = blank + 1;
        }
        return false;
    }

    /** Whether the name is an identifier of at most 16 characters. */
    public static boolean isParameterName(String name) {
        return Syntax.isIdentifier(name, 0, name.length(), Syntax.MAX_NAME_LENGTH);
    }

    private static boolean isSpacedNormally(String name) {
        for (int i = 0; i < name.length(); i++) {
            char c = name.charAt(i);
            if (isSpace(c) && (c != ' ' || i == 0 || i == name.length() - 1 || name.charAt(i - 1) == ' ')) {
                return false;
            }
        }
        return true;
    }

    /** Names get pasted from documents, which have no-break and ideographic spaces. */
    private static boolean isSpace(char c) {
        return Syntax.isBlank(c) || (c > '~' && Character.getType(c) == Character.SPACE_SEPARATOR);
    }

    @Override
    public String toString() {
        return name + params.keySet();
    }
}
