package io.smoibridge.service.tools.doubts;

import io.smoibridge.codec.mml.Secrets;
import io.smoibridge.codec.text.DelimitedText;
import io.smoibridge.codec.text.Printable;
import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.DoubtState;
import io.smoibridge.service.tools.doubts.DoubtsTopic.Entry;
import io.smoibridge.service.tools.doubts.sheet.Cells;
import io.smoibridge.service.tools.doubts.sheet.SheetFile;
import io.smoibridge.service.tools.doubts.sheet.WrongRows;
import io.smoibridge.service.tools.terminal.ToolException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** The rows of {@code doubts resolve --file}, and the doubt that each one means. */
final class VerdictFile {
    private static final int MAX_ROWS = 100_000;

    /** The cell is the id as the file has it. */
    private record Row(long line, String cell, String source, String key, DoubtState verdict, String note) {
        String id() {
            return Cells.unmarked(cell);
        }
    }

    private final WrongRows wrong;
    private final List<Row> rows = new ArrayList<>();
    private final Set<String> blurredIds = new HashSet<>();
    private int blank;
    private int unchanged;

    VerdictFile(SheetFile file, WrongRows wrong) {
        this.wrong = wrong;
        file.read(List.of("requestId", "verdict"), MAX_ROWS, wrong, this::add);
        if (rows.isEmpty()) {
            wrong.refuseAny();
            throw new ToolException("No row of " + file.path() + " has a verdict. Fill in applied or not-applied.");
        }
    }

    /** Whether a row means this doubt, or could be a damaged spelling of it. */
    boolean concerns(Doubt doubt) {
        return blurredIds.contains(Cells.blurred(inSheet(doubt)));
    }

    /** The doubts that change, as settled. Throws {@link ToolException} if any row is wrong. */
    List<Entry> settle(List<Entry> concerned, String by, boolean force, Secrets secrets) {
        Map<String, List<Entry>> byBlurredId =
                concerned.stream().collect(Collectors.groupingBy(entry -> Cells.blurred(inSheet(entry.doubt()))));
        Map<ByteBuffer, Row> seen = new HashMap<>();
        List<Entry> settled = new ArrayList<>();
        for (Row row : rows) {
            for (Entry entry : ofOneWrite(row, byBlurredId.getOrDefault(Cells.blurred(row.id()), List.of()))) {
                Row earlier = seen.putIfAbsent(entry.key(), row);
                DoubtState state = entry.doubt().getState();
                if (earlier != null) {
                    if (earlier.verdict() != row.verdict()) {
                        wrong.add(row.line(), "line " + earlier.line() + " gives " + row.id() + " the other verdict");
                    }
                } else if (state == DoubtState.OPEN || force) {
                    settled.add(
                            entry.settled(row.verdict(), by, row.note().isEmpty() ? null : secrets.mask(row.note())));
                } else if (state == row.verdict()) {
                    unchanged++;
                } else {
                    wrong.add(row.line(), DoubtDesk.alreadySettled(entry.doubt()) + ". Add --force to overrule that");
                }
            }
        }
        wrong.refuseAny();
        return settled;
    }

    /** What {@link #settle} passed over, as sentences. */
    String leftAlone() {
        return (unchanged == 0 ? "" : " Already so: " + unchanged + ".")
                + (blank == 0 ? "" : " Rows with no verdict: " + blank + ".");
    }

    private void add(SheetFile.Row row) {
        String id = row.cell("requestId");
        String note = row.asTyped("note").strip();
        String word = row.cell("verdict");
        Optional<DoubtState> verdict = DoubtDesk.verdictOf(word);
        if (word.isEmpty()) {
            blank++;
        } else if (verdict.isEmpty()) {
            wrong.add(row.line(), "the verdict '" + Printable.excerpt(word) + "' is neither applied nor not-applied");
        } else if (id.isEmpty()) {
            wrong.add(row.line(), "it has no requestId");
        } else if (Cells.isScientific(id)) {
            wrong.add(
                    row.line(),
                    "the id " + Printable.excerpt(id)
                            + " is in scientific notation, which drops digits. Format the column as text, and enter the id again");
        } else if (note.length() > DoubtDesk.MAX_TEXT) {
            wrong.add(row.line(), "the note is longer than " + DoubtDesk.MAX_TEXT + " characters");
        } else {
            rows.add(new Row(
                    row.line(),
                    id,
                    Cells.unmarked(row.cell("source")),
                    Cells.unmarked(row.cell("key")),
                    verdict.get(),
                    note));
            blurredIds.add(Cells.blurred(Cells.unmarked(id)));
        }
    }

    /** Empty if the row is wrong. */
    private List<Entry> ofOneWrite(Row row, List<Entry> alike) {
        Map<Boolean, List<Entry>> byExactness = alike.stream()
                .filter(entry -> row.source().isEmpty() || entry.isFrom(row.source()))
                .collect(Collectors.partitioningBy(
                        entry -> inSheet(entry.doubt()).equals(row.id())));
        List<Entry> exact = narrowedByKey(row, byExactness.getOrDefault(true, List.of()));
        Optional<String> other = byExactness.getOrDefault(false, List.of()).stream()
                .map(entry -> entry.doubt().getRequestId())
                .findFirst();
        String id = Printable.excerpt(row.id());
        if (exact.isEmpty()) {
            wrong.add(
                    row.line(),
                    "no doubt has the id " + id
                            + (row.source().isEmpty() ? "" : " in " + Printable.excerpt(row.source()))
                            + other.map(meant -> ". A spreadsheet may have made it from " + meant)
                                    .orElse(""));
        } else if (!Entry.areOneWrite(exact)) {
            wrong.add(
                    row.line(),
                    "several doubts have the id " + id
                            + ". Put TOPIC/N or TOPIC/N@OFFSET in a column headed source, to pick one of "
                            + exact.stream().map(Entry::source).toList());
        } else if (other.isPresent() && row.cell().equals(Cells.blurred(row.cell())) && Cells.isNumeric(row.cell())) {
            wrong.add(
                    row.line(),
                    "a spreadsheet may have made " + id + " from " + other.get()
                            + ". Write the id that you mean with an apostrophe before it");
        } else {
            return exact;
        }
        return List.of();
    }

    /** A listing whose sources have no offsets still has each doubt's key. A key that fits none may be damaged. */
    private static List<Entry> narrowedByKey(Row row, List<Entry> entries) {
        List<Entry> withKey = entries.stream()
                .filter(entry -> entry.doubt().getKey() != null
                        && inSheet(entry.doubt().getKey()).equals(row.key()))
                .toList();
        return withKey.isEmpty() ? entries : withKey;
    }

    private static String inSheet(Doubt doubt) {
        return inSheet(doubt.getRequestId());
    }

    /** The text as it comes back from a listing in CSV. */
    private static String inSheet(String text) {
        return Cells.unmarked(DelimitedText.tidy(Cells.verbatim(text)));
    }
}
