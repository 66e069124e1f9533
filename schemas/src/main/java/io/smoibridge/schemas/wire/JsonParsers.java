package io.smoibridge.schemas.wire;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.StreamReadConstraints;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.util.regex.Pattern;

/** Opens a parser on JSON as people save it: UTF-8 or UTF-16, with or without a byte-order mark. */
final class JsonParsers {
    /** Jackson remembers field names between records, so their length bounds its memory. */
    private static final int MAX_NAME_LENGTH = 1024;

    static final JsonFactory FACTORY = JsonFactory.builder()
            .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNameLength(MAX_NAME_LENGTH)
                    .build())
            .build();

    private static final char BYTE_ORDER_MARK = 0xFEFF;

    private static final Pattern TYPOGRAPHY = Pattern.compile("[\\u00a0\\u3000\\u201c\\u201d]");

    private JsonParsers() {}

    /** Whether it has characters that look like JSON's blanks and quotes, but are not. */
    static boolean looksPasted(byte[] value) {
        return TYPOGRAPHY.matcher(new String(value, charsetOf(value))).find();
    }

    /** Decodes before parsing, because Jackson lets overlong UTF-8 and encoded surrogates through. */
    static JsonParser open(byte[] value) throws IOException {
        if (isPlainAscii(value)) {
            return FACTORY.createParser(value);
        }
        Charset charset = charsetOf(value);
        ByteBuffer bytes = ByteBuffer.wrap(value);
        CharBuffer text = CharBuffer.allocate(value.length);
        if (charset.newDecoder().decode(bytes, text, true).isError()) {
            throw BadRecordException.malformed("The record is not valid " + charset + " (at byte " + bytes.position()
                    + "). Send JSON in UTF-8, or Avro with single-object or registry framing.");
        }
        return open(text.flip());
    }

    /** Reads at most {@code limit} bytes, with a replacement character for each that makes no sense. */
    static JsonParser openLeniently(byte[] value, int limit) throws IOException {
        return open(charsetOf(value).decode(ByteBuffer.wrap(value, 0, Math.min(value.length, limit))));
    }

    private static JsonParser open(CharBuffer text) throws IOException {
        int start = text.hasRemaining() && text.get(0) == BYTE_ORDER_MARK ? 1 : 0;
        return FACTORY.createParser(text.array(), start, text.limit() - start);
    }

    private static boolean isPlainAscii(byte[] value) {
        for (byte b : value) {
            if (b <= 0) {
                return false;
            }
        }
        return true;
    }

    /** JSON begins with an ASCII character, so even without a mark a zero byte gives UTF-16 away. */
    private static Charset charsetOf(byte[] value) {
        if (value.length < 4) {
            return UTF_8;
        }
        if (value[2] == 0 && value[3] == 0 && (value[1] == 0 || value[1] == (byte) 0xFE)) {
            return Charset.forName("UTF-32LE");
        }
        if (value[0] == 0 || (value[0] == (byte) 0xFE && value[1] == (byte) 0xFF)) {
            return UTF_16BE;
        }
        return value[1] == 0 || (value[0] == (byte) 0xFF && value[1] == (byte) 0xFE) ? UTF_16LE : UTF_8;
    }
}
