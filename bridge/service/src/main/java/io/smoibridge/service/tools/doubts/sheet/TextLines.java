package io.smoibridge.service.tools.doubts.sheet;

import static java.util.Objects.requireNonNull;

import io.smoibridge.codec.text.DelimitedText;
import java.io.BufferedReader;
import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.CharBuffer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVException;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/** A table that was saved as text: with delimiters, or in the columns of fixed width that SQL*Plus spools. It holds one row at a time. */
final class TextLines implements Lines {
    private static final int HEAD_CHARS = 64 << 10;
    private static final int LONGEST_ROW = 1 << 20;
    private static final Pattern RULE = Pattern.compile("-+(?:[ |,;]-+)+ *");
    private static final Pattern DASHES = Pattern.compile("-+");

    private final BufferedReader text;
    private final List<MatchResult> columns;
    private final @Nullable CSVParser parser;
    private final @Nullable Iterator<CSVRecord> records;

    /** Lines before those that the parser counts. */
    private final long skipped;

    private long line;
    private long charsInRow;

    TextLines(Reader source) throws IOException {
        text = new BufferedReader(
                new FilterReader(source) {
                    @Override
                    public int read(char[] buffer, int offset, int length) throws IOException {
                        if (charsInRow > LONGEST_ROW) {
                            throw new IOException("the row after line " + line + " has no end");
                        }
                        int count = super.read(buffer, offset, length);
                        charsInRow += count;
                        return count;
                    }
                },
                HEAD_CHARS);
        String head = head();
        columns = head.lines()
                .limit(DelimitedText.HEAD_ROWS)
                .filter(RULE.asMatchPredicate())
                .findFirst()
                .map(rule -> DASHES.matcher(rule).results().toList())
                .orElse(List.of());
        DelimitedText delimited = DelimitedText.of(head);
        boolean spooled = !columns.isEmpty();
        if (!spooled && delimited.text().length() < head.length()) {
            text.readLine();
            line = 1;
        }
        // Strict about quotes, since two stray ones would hide the rows between them.
        parser = spooled
                ? null
                : CSVParser.parse(
                        text,
                        CSVFormat.DEFAULT
                                .builder()
                                .setDelimiter(delimited.delimiter())
                                .setIgnoreSurroundingSpaces(true)
                                .get());
        records = parser == null ? null : parser.iterator();
        skipped = line;
    }

    /** Leaves the text at its start, past any byte-order mark. */
    private String head() throws IOException {
        text.mark(1);
        if (text.read() != 0xFEFF) {
            text.reset();
        }
        text.mark(HEAD_CHARS);
        CharBuffer head = CharBuffer.allocate(HEAD_CHARS - 1);
        for (int read = 0; read >= 0 && head.hasRemaining(); ) {
            read = text.read(head);
        }
        text.reset();
        return head.flip().toString().replace("\r\n", "\n").replace('\r', '\n');
    }

    @Override
    public @Nullable List<String> next() throws IOException {
        charsInRow = 0;
        if (parser == null || records == null) {
            return nextSpooled();
        }
        try {
            List<String> cells = records.hasNext() ? records.next().toList() : null;
            line = skipped + parser.getCurrentLineNumber();
            return cells;
        } catch (UncheckedIOException e) {
            throw e.getCause() instanceof CSVException
                    ? new IOException("a quote is out of place: " + e.getCause().getMessage(), e)
                    : requireNonNull(e.getCause());
        }
    }

    /** A line that does not keep to the columns stays whole, and so is a title, a trailer or a wrong row. */
    private @Nullable List<String> nextSpooled() throws IOException {
        String row = text.readLine();
        line++;
        if (row == null) {
            return null;
        }
        row = row.replace("\f", "");
        if (RULE.matcher(row).matches() || row.startsWith("SQL>")) {
            return List.of();
        }
        List<String> cells = new ArrayList<>();
        for (int i = 0; i < columns.size(); i++) {
            int start = Math.min(row.length(), columns.get(i).start());
            if (start > 0 && start < row.length() && " |,;".indexOf(row.charAt(start - 1)) < 0) {
                return List.of(row);
            }
            cells.add(row.substring(
                    start,
                    i + 1 == columns.size()
                            ? row.length()
                            : Math.min(row.length(), columns.get(i).end())));
        }
        return cells;
    }

    @Override
    public long number() {
        return line;
    }
}
