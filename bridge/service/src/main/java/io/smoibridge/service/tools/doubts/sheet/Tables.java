package io.smoibridge.service.tools.doubts.sheet;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.smoibridge.codec.text.TextFiles;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.Writer;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ExcelReaderException;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.jspecify.annotations.Nullable;

/** Finds the tables in a file by its content: text, gzip, the files of a zip, or the sheets of a workbook. */
final class Tables {
    interface Visitor {
        /** The part is the name of the sheet or of the zip's file, or empty. */
        void visit(String part, Lines lines) throws IOException;
    }

    private interface Source {
        InputStream open() throws IOException;
    }

    private static final int BUFFER = 64 << 10;

    private Tables() {}

    /** The exception's message gives the cause and the mend. */
    static void forEach(Path file, Charset legacy, Visitor visitor) throws IOException {
        if (!Files.isRegularFile(file)) {
            throw new IOException(Files.exists(file) ? "it is no plain file" : "there is no such file");
        }
        byte[] magic;
        try (InputStream in = Files.newInputStream(file)) {
            magic = Arrays.copyOf(in.readNBytes(4), 4);
        } catch (AccessDeniedException e) {
            throw new IOException("this user may not read the file", e);
        }
        try {
            switch (HexFormat.of().formatHex(magic, 0, magic[0] == 0x1F ? 2 : 4)) {
                case "1f8b" -> text("", () -> gunzip(file), legacy, visitor);
                case "504b0304" -> zip(file, legacy, visitor);
                case "d0cf11e0" -> throw new IOException("it is an old or encrypted workbook. Save it as xlsx or CSV");
                default -> text("", () -> Files.newInputStream(file), legacy, visitor);
            }
        } catch (EOFException | ZipException | ExcelReaderException e) {
            throw new IOException("it is cut off or damaged. Fetch it again", e);
        }
    }

    /** The JDK's stream ends in silence where a second member is cut short. */
    private static InputStream gunzip(Path file) throws IOException {
        return GzipCompressorInputStream.builder()
                .setInputStream(new BufferedInputStream(Files.newInputStream(file), BUFFER))
                .setDecompressConcatenated(true)
                .get();
    }

    private static void zip(Path file, Charset legacy, Visitor visitor) throws IOException {
        try (ZipFile zip = new ZipFile(file.toFile(), ISO_8859_1)) {
            if (zip.getEntry("xl/workbook.xml") != null) {
                workbook(file, visitor);
                return;
            }
            if (zip.getEntry("mimetype") != null || zip.getEntry("[Content_Types].xml") != null) {
                throw new IOException("it is a document of another kind. Save it as xlsx or CSV");
            }
            for (ZipEntry entry : Collections.list(zip.entries())) {
                if (!entry.isDirectory() && !entry.getName().matches("__MACOSX/.*|(.*/)?\\.[^/]*")) {
                    text(entry.getName(), () -> zip.getInputStream(entry), legacy, visitor);
                }
            }
        }
    }

    private static void text(String part, Source source, Charset legacy, Visitor visitor) throws IOException {
        Charset charset = charsetOf(source, legacy);
        try (Reader text = new InputStreamReader(source.open(), charset.newDecoder())) {
            visitor.visit(part, new TextLines(text));
        } catch (CharacterCodingException e) {
            throw new IOException(
                    "line " + firstUnreadableLine(source, charset) + " is not " + charset
                            + " text. Save it as UTF-8, or name its code page: --encoding GBK or windows-1252",
                    e);
        }
    }

    private static long firstUnreadableLine(Source source, Charset charset) throws IOException {
        try (Reader text = new BufferedReader(new InputStreamReader(source.open(), charset))) {
            long line = 1;
            for (int c = text.read(); c >= 0 && c != 0xFFFD; c = text.read()) {
                line += c == '\n' ? 1 : 0;
            }
            return line;
        }
    }

    /** A file that is valid Unicode is that, whatever code page was named. */
    private static Charset charsetOf(Source source, Charset legacy) throws IOException {
        Charset unicode;
        try (InputStream in = source.open()) {
            unicode = TextFiles.charsetOf(in.readNBytes(4));
        }
        if (legacy.equals(UTF_8) || !unicode.equals(UTF_8)) {
            return unicode;
        }
        try (Reader text = new InputStreamReader(source.open(), UTF_8.newDecoder())) {
            text.transferTo(Writer.nullWriter());
            return UTF_8;
        } catch (CharacterCodingException e) {
            return legacy;
        }
    }

    private static void workbook(Path file, Visitor visitor) throws IOException {
        try (ReadableWorkbook book = new ReadableWorkbook(file.toFile())) {
            List<Sheet> sheets = book.getSheets().toList();
            for (Sheet sheet : sheets) {
                try (Stream<Row> rows = sheet.openStream()) {
                    visitor.visit(sheets.size() == 1 ? "" : sheet.getName(), new SheetLines(rows.iterator()));
                }
            }
        }
    }

    private static final class SheetLines implements Lines {
        private final Iterator<Row> rows;
        private long number;

        SheetLines(Iterator<Row> rows) {
            this.rows = rows;
        }

        @Override
        public @Nullable List<String> next() {
            if (!rows.hasNext()) {
                return null;
            }
            Row row = rows.next();
            number = row.getRowNum();
            return row.stream().map(SheetLines::text).toList();
        }

        /** A spreadsheet shows 15 digits, and what it stores beyond them is noise. */
        private static String text(@Nullable Cell cell) {
            if (cell == null || cell.getValue() == null) {
                return "";
            }
            return cell.getValue() instanceof BigDecimal number && cell.getType() != CellType.ERROR
                    ? number.round(new MathContext(15)).stripTrailingZeros().toPlainString()
                    : cell.getText();
        }

        @Override
        public long number() {
            return number;
        }

        @Override
        public boolean isWorkbook() {
            return true;
        }
    }
}
