package io.smoibridge.service.logging;

import io.smoibridge.codec.text.Printable;
import java.util.HexFormat;

/** Keeps other people's text from starting a line, moving the cursor or reversing what is shown. */
public final class Escapes {
    private Escapes() {}

    /** The escapes are JSON's own, so one line of JSON keeps its meaning. */
    public static String oneLine(String text) {
        StringBuilder line = new StringBuilder(text.length());
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c == '\n') {
                line.append("\\n");
            } else if (Printable.isControl(c) || Character.getType(c) == Character.FORMAT) {
                line.append("\\u").append(HexFormat.of().toHexDigits(c));
            } else {
                line.append(c);
            }
        }
        return line.toString();
    }
}
