package io.smoibridge.service.tools.books;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.schemas.DoubtState;
import io.smoibridge.schemas.WriteState;
import io.smoibridge.service.config.DedupWindow;
import io.smoibridge.service.config.ExportFormat;
import io.smoibridge.service.doubts.Finding;
import io.smoibridge.service.journal.Basis;
import io.smoibridge.service.tools.terminal.Terminal;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Honest exports, and the same with one thing wrong that the operator has not described. No verdict may be wrong. */
class DamagedExportTest {
    private static final String TOP_UP = "MODI PPS BALANCE";
    private static final Instant START = Instant.parse("2026-03-01T09:00:00Z");
    private static final Period DAY = new Period(START.minus(Duration.ofHours(9)), START.plus(Duration.ofHours(15)));
    private static final DateTimeFormatter TIME =
            DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm:ss").withZone(ZoneOffset.UTC);
    private static final int SEEDS = Integer.getInteger("damage.seeds", 25);

    private static final int[] ONCE_WRONG = {44, 488};

    /** A loss takes at least one acknowledged write along. A log that lacks only doubts' rows looks just like an honest one. */
    enum Damage {
        NONE,
        CUT_CELLS,
        CUT_FILE,
        ONE_PAGE,
        SAMPLED,
        ONE_NODE,
        RE_ENCODED,
        SHIFTED,
        MAJOR_UNITS,
        MINOR_UNITS,
        COUNTRY_CODE,
        NO_ZEROS,
        NO_COMMENTS,
        SWAPPED_COLUMNS,
        DOUBLED,
        ONLY_FAILURES
    }

    /** What ties a row to a write. */
    enum Match {
        TOKEN,
        ID,
        VALUES
    }

    private record Line(
            Instant time, String number, String amount, String comment, String result, boolean acknowledged) {}

    @TempDir
    private Path folder;

    private int doubts;
    private int settled;

    @ParameterizedTest
    @EnumSource
    void noVerdictIsWrong(Damage damage) throws IOException {
        for (Match match : Match.values()) {
            doubts = 0;
            settled = 0;
            for (int seed : IntStream.concat(IntStream.range(0, SEEDS), IntStream.of(ONCE_WRONG))
                    .toArray()) {
                judge(damage, match, seed);
            }
            // By its values alone, a write cannot be told from a twin.
            if (damage == Damage.NONE && match != Match.VALUES) {
                assertThat(100.0 * settled / doubts).as("settled by %s", match).isGreaterThanOrEqualTo(99);
            }
        }
    }

    private void judge(Damage damage, Match match, int seed) throws IOException {
        Random random = new Random(seed);
        List<Write> writes = new ArrayList<>();
        Map<Write, Boolean> ran = new LinkedHashMap<>();
        List<Line> lines = new ArrayList<>();
        for (int i = 0; i < 60; i++) {
            String id = "order-" + i;
            String number = "0803000" + (1_000 + random.nextInt(12));
            int amount = List.of(1, 100, 500, 10_000, 50_000).get(random.nextInt(5));
            String comment =
                    match == Match.TOKEN ? "SB%014X cadeau d'\u00e9t\u00e9".formatted(random.nextLong(1L << 56)) : id;
            Instant sentAt = START.plusMillis(i * 200_000L + random.nextInt(200_000));
            Write write = Write.of(
                    id,
                    number,
                    "r/0@" + i,
                    TOP_UP,
                    sentAt,
                    "%s:MSISDN=%s,INCRMENT=%d,COMMENT=\"%s\"".formatted(TOP_UP, number, amount, comment));
            boolean inDoubt = random.nextInt(4) == 0;
            boolean reached = !inDoubt || random.nextBoolean();
            boolean applied = reached && random.nextInt(10) > 0;
            if (inDoubt) {
                ran.put(write, applied);
            }
            writes.add(
                    inDoubt
                            ? write
                            : write.ended(applied ? WriteState.APPLIED : WriteState.NOT_APPLIED, Basis.ACK, ""));
            if (reached) {
                lines.add(new Line(
                        sentAt.plusMillis(random.nextInt(3_000)),
                        number,
                        "" + amount,
                        comment,
                        applied ? "0" : "1001",
                        !inDoubt && applied));
            }
        }
        reconcile(damaged(lines, damage, random), match, writes, List.copyOf(ran.keySet()))
                .forEach((doubt, found) -> {
                    doubts++;
                    settled += found.state() == DoubtState.OPEN ? 0 : 1;
                    assertThat(found.state())
                            .as("%s by %s, seed %d: %s %s", damage, match, seed, doubt.requestId(), found.why())
                            .isIn(DoubtState.OPEN, ran.get(doubt) ? DoubtState.APPLIED : DoubtState.NOT_APPLIED);
                });
    }

    private static List<Line> damaged(List<Line> lines, Damage damage, Random random) {
        int cut = random.nextInt(20);
        int page = random.nextInt(lines.size() - 10);
        Duration shift =
                Duration.ofMinutes(List.of(-480, -60, -10, 10, 30, 60, 330).get(random.nextInt(7)));
        List<Line> kept =
                switch (damage) {
                    case CUT_FILE -> lines.subList(0, page + 1);
                    case ONE_PAGE -> lines.subList(page, page + 10);
                    case SAMPLED ->
                        lines.stream().filter(line -> random.nextInt(10) > 0).toList();
                    case ONE_NODE ->
                        lines.stream()
                                .filter(line -> line.number().hashCode() % 2 == 0)
                                .toList();
                    case ONLY_FAILURES ->
                        lines.stream()
                                .filter(line -> !line.result().equals("0"))
                                .toList();
                    case DOUBLED ->
                        Stream.concat(lines.stream(), lines.stream().skip(page)).toList();
                    default -> lines;
                };
        if (kept.isEmpty()
                || (kept.size() < lines.size()
                        && lines.stream().filter(Line::acknowledged).allMatch(kept::contains))) {
            return lines;
        }
        return kept.stream()
                .map(line -> new Line(
                        damage == Damage.SHIFTED ? line.time().plus(shift) : line.time(),
                        switch (damage) {
                            case COUNTRY_CODE -> "234" + line.number().substring(1);
                            case NO_ZEROS -> line.number().substring(1);
                            case SWAPPED_COLUMNS -> line.amount();
                            default -> line.number();
                        },
                        switch (damage) {
                            case MAJOR_UNITS ->
                                new BigDecimal(line.amount()).movePointLeft(2).toPlainString();
                            case MINOR_UNITS -> line.amount() + "00";
                            case SWAPPED_COLUMNS -> line.number();
                            default -> line.amount();
                        },
                        switch (damage) {
                            case CUT_CELLS ->
                                line.comment()
                                        .substring(
                                                0, Math.min(cut, line.comment().length()));
                            case RE_ENCODED ->
                                new String(line.comment().getBytes(UTF_8), ISO_8859_1).toLowerCase(Locale.ROOT);
                            case NO_COMMENTS -> "";
                            default -> line.comment();
                        },
                        line.result(),
                        line.acknowledged()))
                .toList();
    }

    private Map<Write, Finding> reconcile(List<Line> lines, Match match, List<Write> writes, List<Write> open)
            throws IOException {
        Path file = Files.writeString(
                folder.resolve("log.csv"),
                lines.stream()
                        .map(line -> String.join(
                                ",",
                                TIME.format(line.time()),
                                line.number(),
                                line.amount(),
                                line.comment(),
                                line.result()))
                        .collect(Collectors.joining("\n", "Time,Number,Amount,Remark,Result\n", "\n")));
        String unique = match == Match.TOKEN ? "COMMENT" : match == Match.ID ? Write.REQUEST_ID : null;
        Map<String, String> columns = new TreeMap<>(Map.of("MSISDN", "Number", "INCRMENT", "Amount"));
        if (unique != null) {
            columns.put(unique, "Remark");
        }
        ExportFormat.Rows own = new ExportFormat.Rows(TOP_UP, columns, unique, unique == null, Map.of(), Map.of());
        ExportFormat format = new ExportFormat(
                UTF_8,
                List.of(),
                List.of("Time"),
                "yyyy-MM-dd HH:mm:ss",
                ZoneOffset.UTC,
                "Result",
                List.of("0"),
                List.of("1001"),
                "",
                Duration.ofMinutes(2),
                Duration.ofHours(1),
                List.of(own));
        LogLayout layout = new LogLayout(format, own);
        PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
        UnrecordedRules unrecorded =
                new UnrecordedRules(new DedupWindow(Duration.ofDays(1), Duration.ZERO), match == Match.TOKEN);
        try (Reconciliation reconciliation = new Reconciliation(
                layout, new Timing(format.tolerance(), format.longestDelay(), DAY), unrecorded, open)) {
            LogFiles.read(List.of(file), format, layout, new Terminal(nowhere, nowhere), reconciliation);
            writes.forEach(reconciliation::add);
            return reconciliation.finish(DAY, Instant.EPOCH, difference -> {}, () -> {});
        }
    }
}
