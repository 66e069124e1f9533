package io.smoibridge.codec.text;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Reads text files as editors and spreadsheets save them. */
public final class TextFiles {
    private static final int MAX_MEGABYTES = 64;
    private static final int MAX_BYTES = MAX_MEGABYTES << 20;
    private static final char BYTE_ORDER_MARK = 0xFEFF;

    private TextFiles() {}

    /**
     * Reads UTF-8, UTF-16 or UTF-32, drops a byte-order mark, and ends each line with a line feed. A legacy code page
     * is refused, since nothing in the file says which one it is.
     *
     * @throws IOException whose message gives the cause and the mend, and leaves naming the file to the caller
     */
    public static String read(Path file) throws IOException {
        return read(file, UTF_8);
    }

    /** As {@link #read(Path)}, but takes what is not Unicode to be in that code page. */
    public static String read(Path file, Charset legacy) throws IOException {
        byte[] bytes;
        try (InputStream in = Files.newInputStream(file)) {
            bytes = in.readNBytes(MAX_BYTES + 1);
        } catch (NoSuchFileException e) {
            throw new IOException("there is no such file", e);
        } catch (AccessDeniedException e) {
            throw new IOException("this user may not read the file", e);
        }
        if (bytes.length > MAX_BYTES) {
            throw new IOException("the file is larger than " + MAX_MEGABYTES + " MB");
        }
        Charset charset = charsetOf(bytes);
        String text;
        try {
            text = decode(bytes, charset);
        } catch (IOException e) {
            if (!charset.equals(UTF_8)) {
                throw e;
            }
            text = decode(bytes, legacy);
        }
        int start = !text.isEmpty() && text.charAt(0) == BYTE_ORDER_MARK ? 1 : 0;
        return text.substring(start).replace("\r\n", "\n").replace('\r', '\n');
    }

    /** Goes by the byte-order mark, or else by the zero bytes of a first character that is ASCII. Four bytes are enough. */
    public static Charset charsetOf(byte[] b) {
        if (b.length >= 4 && b[0] == 0 && b[1] == 0) {
            return Charset.forName("UTF-32BE");
        }
        if (b.length >= 4 && b[2] == 0 && b[3] == 0) {
            return Charset.forName("UTF-32LE");
        }
        if (b.length >= 2 && (b[0] == 0 || (b[0] == (byte) 0xFE && b[1] == (byte) 0xFF))) {
            return UTF_16BE;
        }
        if (b.length >= 2 && (b[1] == 0 || (b[0] == (byte) 0xFF && b[1] == (byte) 0xFE))) {
            return UTF_16LE;
        }
        return UTF_8;
    }

    private static String decode(byte[] bytes, Charset charset) throws IOException {
        CharBuffer text = CharBuffer.allocate(bytes.length);
        boolean failed =
                charset.newDecoder().decode(ByteBuffer.wrap(bytes), text, true).isError();
        text.flip();
        if (failed) {
            long line = 1 + text.chars().filter(c -> c == '\n').count();
            throw new IOException("line " + line + " is not " + charset + " text; save the file as UTF-8");
        }
        return text.toString();
    }
}
