package io.smoibridge.codec.mml;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.smoibridge.codec.text.Printable;
import java.nio.charset.Charset;
import java.util.Arrays;

/**
 * Writes one string value. It judges the encoded bytes, because an SMP may scan those without decoding them, and the
 * second byte of a GBK character can be a backslash.
 */
final class TextWriter {
    private static final String DELIMITERS = ",;=&\"";

    private final Charset charset;
    private final boolean quoteStrings;

    TextWriter(Charset charset, boolean quoteStrings) {
        if (!keepsAscii(charset)) {
            throw new MmlException("the charset " + charset
                    + " does not write ASCII as ASCII, which MML needs; use UTF-8, GBK or the like");
        }
        this.charset = charset;
        this.quoteStrings = quoteStrings;
    }

    void append(String name, String text, StringBuilder out) {
        if (!quoteStrings && Syntax.isWord(text)) {
            out.append(text);
            return;
        }
        if (!quoteStrings || !isPlain(text)) {
            check(name, text);
        }
        appendQuoted(text, out);
    }

    static void appendQuoted(String text, StringBuilder out) {
        out.append('"').append(text.replace("\"", "\\\"")).append('"');
    }

    private static boolean isPlain(String text) {
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c < ' ' || c > '~' || c == '"' || c == '\\') {
                return false;
            }
        }
        return true;
    }

    private void check(String name, String text) {
        for (int i = 0; i < text.length(); i++) {
            if (Printable.isControl(text.charAt(i))) {
                throw new MmlException(name + " holds a line break or another control character; remove it");
            }
        }
        byte[] bytes = text.getBytes(charset);
        // Reading back also catches what an encoder maps quietly, as Shift_JIS does the yen sign to a backslash.
        if (!new String(bytes, charset).equals(text)) {
            throw new MmlException(name + " holds a character that " + charset + " cannot write; remove it");
        }
        for (int i = 0; i < bytes.length; i++) {
            if (bytes[i] == '\\' && (i == bytes.length - 1 || bytes[i + 1] == '"')) {
                throw new MmlException(name + " has a backslash, or a character that ends in its byte, at the end or "
                        + "before a quote, which MML cannot escape; put a blank after it");
            }
            // Quoting may be off because the SMP ignores quotes, so they cannot be relied on to hide a delimiter.
            if (!quoteStrings && DELIMITERS.indexOf(bytes[i]) >= 0) {
                throw new MmlException(
                        name + " holds one of " + DELIMITERS + " while quote-strings is off; remove the character");
            }
        }
    }

    /** Shifting charsets such as ISO-2022 fail too, as they take some control bytes for their own. */
    private static boolean keepsAscii(Charset charset) {
        byte[] bytes = new byte[128];
        for (int i = 0; i < bytes.length; i++) {
            bytes[i] = (byte) i;
        }
        String ascii = new String(bytes, US_ASCII);
        return charset.canEncode()
                && Arrays.equals(ascii.getBytes(charset), bytes)
                && new String(bytes, charset).equals(ascii);
    }
}
