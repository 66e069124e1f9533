package io.smoibridge.service.tools.books;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.DoubtState;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.WriteState;
import io.smoibridge.service.config.DedupWindow;
import io.smoibridge.service.config.ExportFormat;
import io.smoibridge.service.doubts.Finding;
import io.smoibridge.service.journal.Basis;
import io.smoibridge.service.reply.ErrorCode;
import io.smoibridge.service.tools.terminal.Terminal;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReconciliationTest {
    private static final String TOP_UP = "MODI PPS BALANCE";
    private static final Instant NOON = Instant.parse("2026-03-01T12:00:00Z");
    private static final Period WHOLE_DAY = new Period(NOON, NOON).widened(Duration.ofHours(12));
    private static final DedupWindow WINDOW = new DedupWindow(Duration.ofHours(24), Duration.ofMinutes(5));
    private static final Write DOUBT = topUp("order-1", 0, "0139", 500);
    private static final Write BYSTANDER = topUp("order-9", 0, "0777", 100);
    private static final String ITS_ROW = "2026-03-01 20:00:01,0139,500,order-1,0";
    private static final String BYSTANDERS_ROW = "2026-03-01 20:00:00,0777,100,order-9,0";

    @TempDir
    private Path folder;

    private final StringWriter err = new StringWriter();
    private final Map<String, String> columns = new TreeMap<>(Map.of("MSISDN", "Number", "INCRMENT", "Amount"));
    private final List<Write> otherWrites = new ArrayList<>(List.of(BYSTANDER));
    private final List<Write> otherDoubts = new ArrayList<>();
    private final List<Difference> differences = new ArrayList<>();
    private Map<String, String> where = Map.of();
    private Write doubt = DOUBT;
    private String unique;
    private String zone = "Asia/Shanghai";
    private Period complete = WHOLE_DAY;
    private Instant ledgerSince = Instant.EPOCH;
    private boolean doubtIsInLedger = true;
    private boolean tagged;

    @Test
    void theOnlyRowThatFitsSettlesADoubtAndIsItsEvidence() throws IOException {
        assertThat(judge(BYSTANDERS_ROW, ITS_ROW))
                .isEqualTo(new Finding(
                        DoubtState.APPLIED,
                        "Line 3 of log.csv has INCRMENT=500, MSISDN=0139 at 2026-03-01T12:00:01Z, with Result=0."));
    }

    @ParameterizedTest
    @CsvSource({"0,APPLIED", "1001,NOT_APPLIED", "27,OPEN", ",OPEN"})
    void onlyAResultThatTheOperatorListedCounts(String result, DoubtState verdict) throws IOException {
        assertThat(judge("2026-03-01 20:00:01,0139,500.00,," + requireNonNullElse(result, ""))
                        .state())
                .isEqualTo(verdict);
    }

    @ParameterizedTest
    @ValueSource(ints = {-50, 0, 1})
    void aRowThatAnotherTopUpCouldHaveMadeSettlesNothing(int minutes) throws IOException {
        otherWrites.add(topUp("twin", minutes, "0139", 500));
        assertOpen(judge(ITS_ROW), "could belong to twin");
    }

    @Test
    void aWriteOfAnotherAmountOrTimeIsNoRival() throws IOException {
        otherWrites.addAll(List.of(
                topUp("more", 0, "0139", 600), topUp("later", 5, "0139", 500), topUp("earlier", -70, "0139", 500)));

        assertThat(judge(ITS_ROW, "2026-03-01 20:05:00,0139,500,,0", "2026-03-01 18:50:00,0139,500,,0")
                        .state())
                .isEqualTo(DoubtState.APPLIED);
        assertOpen(judge(ITS_ROW), "Check the zone");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "CHGTRIG CHRG ACNT:MSISDN=0139,CHRGTYPE=3,CARDPIN=***",
                "MODI PPS BALANCE:MSISDN=0100&&0200,INCRMENT=500"
            })
    void aWriteThatDoesNotNameItsAmountOrSubscriberIsARival(String sent) throws IOException {
        otherWrites.add(Write.of("vague", "", "r/0", sent.split(":", -1)[0], NOON, sent));
        assertOpen(judge(ITS_ROW), "could belong to vague");
    }

    @Test
    void anIdTellsTwinsApart() throws IOException {
        matchById();
        otherWrites.add(topUp("twin", 0, "0139", 500));
        String twinsRow = "2026-03-01 20:00:01,0139,500,twin,0";
        assertThat(judge(twinsRow, ITS_ROW).state()).isEqualTo(DoubtState.APPLIED);
        assertThat(judge(twinsRow, BYSTANDERS_ROW).state()).isEqualTo(DoubtState.NOT_APPLIED);
    }

    @Test
    void aRetryThatKeptTheOldIdInItsCommentIsARival() throws IOException {
        matchById();
        otherWrites.add(
                Write.of("retry", "", "r/0", TOP_UP, NOON, TOP_UP + ":MSISDN=0139,INCRMENT=500,COMMENT=\"order-1\""));
        assertOpen(judge(ITS_ROW), "could belong to retry");
    }

    @Test
    void anIdThatTheSmpWasNeverToldProvesNothingByItsAbsence() throws IOException {
        matchById();
        doubt = Write.of("order-1", "", "r/0", TOP_UP, NOON, TOP_UP + ":MSISDN=0139,INCRMENT=500");
        assertOpen(judge(BYSTANDERS_ROW), "did not carry requestId");
    }

    @Test
    void onceTheLedgerHasForgottenOnlyAUniqueValueSettles() throws IOException {
        ledgerSince = NOON.minusSeconds(600);
        assertOpen(judge(ITS_ROW), "ledger no longer tells");
        ledgerSince = Instant.EPOCH;
        doubtIsInLedger = false;
        assertOpen(judge(ITS_ROW), "ledger no longer tells");
        columns.put("COMMENT", "Remark");
        unique = "COMMENT";
        assertThat(judge(ITS_ROW).state()).isEqualTo(DoubtState.APPLIED);
    }

    @Test
    void twoRowsALateRowOrACountryCodeSettleNothing() throws IOException {
        assertOpen(judge(BYSTANDERS_ROW, ITS_ROW, ITS_ROW), "Several rows");
        assertOpen(judge(BYSTANDERS_ROW, "2026-03-01 20:30:00,0139,500,,0"), "the tolerance");
        assertOpen(judge(BYSTANDERS_ROW, "2026-03-01 20:00:01,860139,500,,0"), "fits no write");
        assertOpen(judge(BYSTANDERS_ROW, "2026-03-01 12:00:01,0139,500,,0"), "the zone");
    }

    @Test
    void aBatchOrACommandThatMayHaveBeenCutIsLeftOpen() throws IOException {
        for (String more : List.of("FN=1&2", "FN=" + "1".repeat(17_000))) {
            doubt = Write.of("order-1", "", "r/0", TOP_UP, NOON, TOP_UP + ":MSISDN=0139,INCRMENT=500," + more);
            assertOpen(judge(ITS_ROW), "batch");
        }
    }

    @Test
    void aMissingRowCountsOnlyInACompletePeriodWithRoomToSpare() throws IOException {
        assertThat(judge(BYSTANDERS_ROW).state()).isEqualTo(DoubtState.NOT_APPLIED);
        complete = new Period(WHOLE_DAY.from(), NOON.plusSeconds(3600));
        assertOpen(judge(BYSTANDERS_ROW), "complete from 2026-03-01T11:58:00Z to 2026-03-01T13:02:00Z");
        complete = new Period(NOON, WHOLE_DAY.to());
        assertOpen(judge(BYSTANDERS_ROW), "only if the export is complete");
        complete = null;
        assertOpen(judge(BYSTANDERS_ROW), "only if the export is complete");
    }

    @ParameterizedTest
    @ValueSource(strings = {",500,order-1", "#REF!,500,", "0139,500 CNY,", "0139,500,", "0139,500,NULL"})
    void aRowThatCannotBeReadMayBeTheMissingOne(String cells) throws IOException {
        matchById();
        String row = "2026-03-01 20:00:01," + cells + ",0";
        assertThat(judge(BYSTANDERS_ROW, row).state()).isEqualTo(DoubtState.OPEN);
        assertThat(judge(BYSTANDERS_ROW, "2026-03-01 20:00:01,0555,500,,0").state())
                .isEqualTo(DoubtState.NOT_APPLIED);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        2026-03-01 20:00:01,0139,500,order-1,0.    | where leaves it out
        2026-03-01 20:00:01,0139,5                 | too few cells
        ORA-01555: snapshot too old                | too few cells
        2026-03-01 20:00:01,0555,5,"5 inch+3",7    | may hide rows
        """)
    void aRowThatWhereLeavesOutOrAnySignOfDamageKeepsAMissingRowFromCounting(String line, String why)
            throws IOException {
        matchById();
        where = Map.of("Result", "0");
        assertThat(judge(BYSTANDERS_ROW).state()).isEqualTo(DoubtState.NOT_APPLIED);

        assertOpen(judge(BYSTANDERS_ROW, line.replace('+', '\n')), why);
    }

    @Test
    void anUnlistedResultAndADoubleJustPastThePeriodAreDifferences() throws IOException {
        matchById();
        complete = new Period(NOON.minusSeconds(600), NOON.plusSeconds(600));

        judge(BYSTANDERS_ROW, "2026-03-01 20:00:00,0444,5,crm,OK", BYSTANDERS_ROW.replace("20:00:00", "20:10:10"));

        assertThat(differences)
                .extracting(Difference::kind)
                .containsExactlyInAnyOrder(Difference.Kind.UNCLEAR, Difference.Kind.DOUBLE);
    }

    @Test
    void anExportThatLacksAKnownSuccessIsNotBelievedComplete() throws IOException {
        otherWrites.add(topUp("order-8", 1, "0888", 100));
        assertOpen(judge(BYSTANDERS_ROW), "none fits order-8");
    }

    @Test
    void anExportThatFitsNoWriteAtAllProvesNothing() throws IOException {
        otherWrites.clear();
        matchById();
        assertOpen(judge("2026-03-01 20:00:01,0555,500,,0"), "none fits any other write");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"SB8230D12198CD8A Birthday gift", "SB8230D12198CD8A ?t? gift from an aunt", "sb8230d12198cd8a"})
    void aTokenSettlesWhateverBecameOfTheTextAfterIt(String remark) throws IOException {
        columns.put("COMMENT", "Remark");
        unique = "COMMENT";
        doubt = Write.of(
                "a",
                "",
                "r/0",
                TOP_UP,
                NOON,
                TOP_UP + ":MSISDN=0139,INCRMENT=500,COMMENT=\"SB8230D12198CD8A été gift from an aunt\"");

        assertThat(judge(BYSTANDERS_ROW, "2026-03-01 20:00:01,2340139,5.00," + remark + ",0")
                        .state())
                .isEqualTo(DoubtState.APPLIED);
    }

    @Test
    void aPartialExportIsNotBelievedForJustThePeriodThatTheToolHasAskedFor() throws IOException {
        complete = new Period(NOON.minusSeconds(120), NOON.plusSeconds(62 * 60));
        otherWrites.add(topUp("order-8", 1, "0888", 100));

        assertOpen(judge(BYSTANDERS_ROW), "none fits order-8");
    }

    @Test
    void theRowOfALargerTopUpInMajorUnitsIsNotTakenForTheDoubts() throws IOException {
        otherWrites.add(topUp("larger", 0, "0139", 50_000));

        assertOpen(judge("2026-03-01 20:00:01,0139,500.00,,0"), "could belong to larger");
    }

    @Test
    void eachKindOfDifferenceIsReportedOnce() throws IOException {
        otherWrites.addAll(
                List.of(topUp("lacking", 0, "0111", 5), topUp("other", 0, "0222", 5), topUp("refused", 0, "0333", 5)));

        judge(
                BYSTANDERS_ROW,
                BYSTANDERS_ROW,
                "2026-03-01 20:00:00,0222,6,,0",
                "2026-03-01 20:00:00,0333,5,,1001",
                "2026-03-01 20:00:00,0444,5,,0");

        assertThat(differences)
                .extracting(each -> each.kind() + " "
                        + (each.write() == null ? each.detail() : each.write().requestId()))
                .containsExactlyInAnyOrder(
                        "DOUBLE order-9",
                        "MISSING lacking",
                        "OTHER_VALUE other",
                        "CONTRADICTED refused",
                        "NOT_SENT INCRMENT=5, MSISDN=0444");
    }

    @Test
    void aTimeInTheHourThatRepeatsNeedsAnId() throws IOException {
        zone = "Europe/Berlin";
        doubt = Write.of(
                "order-1",
                "",
                "r/0",
                TOP_UP,
                Instant.parse("2026-10-25T00:30:00Z"),
                TOP_UP + ":MSISDN=0139,INCRMENT=500,COMMENT=\"order-1\"");
        String row = "2026-10-25 02:30:00,0139,500,order-1,0";
        assertOpen(judge(row), "not certainly");
        matchById();
        assertThat(judge(row).state()).isEqualTo(DoubtState.APPLIED);
    }

    @Test
    void rowsThatWhereLeavesOutAreNotRead() throws IOException {
        where = Map.of("Remark", "ORDER-1");
        assertThat(judge("Total,2", "2026-03-01 20:00:01,0139,500,crm,0", ITS_ROW)
                        .why())
                .startsWith("Line 4 ");
    }

    @Test
    void eachWrongRowIsNamedWithoutItsDigits() {
        assertThatThrownBy(() -> judge(
                        ITS_ROW,
                        "2026-02-30 20:00:01,1,1,,0",
                        "2026-03-01 20:00:01,1.39E+10,500,,0",
                        "4711081547110815,1,1,,0",
                        ITS_ROW + ",0"))
                .hasMessage("4 rows are wrong. Nothing was recorded.");
        assertThat(err.toString())
                .contains(
                        "Line 3: in Time",
                        "Line 4: Number is in scientific",
                        "Line 5: in Time",
                        "Line 6: it has more cells")
                .doesNotContain("4711");
    }

    @Test
    void aWriteWithTheSameIdPartitionAndTimeIsStillARival() throws IOException {
        doubt = doubtAbout(1, "TIMEOUT", NOON, "0139");
        otherDoubts.add(doubtAbout(2, "TIMEOUT", NOON, "0139"));
        assertOpen(judge(ITS_ROW), "could belong to order-1 in r/0@2");
    }

    @Test
    void theRowOfAnotherSubscribersWriteWithTheSameIdIsSetAside() throws IOException {
        matchById();
        String theirs = "2026-03-01 20:00:01,0555,500,order-1,0";
        assertOpen(judge(theirs, ITS_ROW), "is close to");

        otherDoubts.add(doubtAbout(2, "TIMEOUT", NOON, "0555"));

        assertThat(judge(theirs, ITS_ROW).state()).isEqualTo(DoubtState.APPLIED);
        assertThat(judge(theirs, BYSTANDERS_ROW).state()).isEqualTo(DoubtState.NOT_APPLIED);
        columns.remove("MSISDN");
        assertOpen(judge(theirs), "could belong to order-1 in r/0@2");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2026-03-01 20:00:01,0555,500,order-5,0",
                "2026-03-01 20:00:01,0139,500,SB0123456789ABCD order-1,0",
                "2026-03-01 20:00:01,0139,500,order-1,1001"
            })
    void noLogShowsThatAnUnrecordedWriteDidNotRun(String row) throws IOException {
        unrecorded();
        matchById();
        assertOpen(judge(BYSTANDERS_ROW, row), "UNRECORDED");
    }

    @Test
    void onlyAValueOfTheCallersOwnShowsThatAnUnrecordedWriteRan() throws IOException {
        unrecorded();
        assertOpen(judge(ITS_ROW), "UNRECORDED, so its time ties no row");
        matchById();
        assertThat(judge(ITS_ROW).state()).isEqualTo(DoubtState.APPLIED);
        columns.remove("MSISDN");
        assertOpen(judge(ITS_ROW), "Match MSISDN too");
    }

    @Test
    void aRowWithoutATagIsNotThatOfAnUnrecordedWriteWhichHadOne() throws IOException {
        unrecorded();
        columns.put("COMMENT", "Remark");
        unique = "COMMENT";
        assertThat(judge(ITS_ROW).state()).isEqualTo(DoubtState.APPLIED);
        tagged = true;
        assertOpen(judge(ITS_ROW), "the tag that the bridge gave it");
    }

    @ParameterizedTest
    @CsvSource({"-1560,APPLIED", "-1440,OPEN", "-180,OPEN", "6,OPEN", "10,APPLIED"})
    void anUnrecordedWriteIsARivalForAsLongAsItMayHaveBeenSent(int minutes, DoubtState verdict) throws IOException {
        otherDoubts.add(doubtAbout(2, ErrorCode.UNRECORDED.name(), NOON.plusSeconds(60L * minutes), "0139"));
        assertThat(judge(ITS_ROW).state()).isEqualTo(verdict);
    }

    private void unrecorded() {
        doubt = doubtAbout(1, ErrorCode.UNRECORDED.name(), NOON, "0139");
        doubtIsInLedger = false;
    }

    private static Write doubtAbout(long offset, String cause, Instant sentAt, String msisdn) {
        return Write.of(Doubt.newBuilder()
                .setRequestId("order-1")
                .setSource(new Source("r", 0, offset))
                .setCommand(TOP_UP)
                .setSent(TOP_UP + ":MSISDN=" + msisdn + ",INCRMENT=500,COMMENT=\"order-1\"")
                .setSentAt(sentAt)
                .setCause(cause)
                .setState(DoubtState.OPEN)
                .build());
    }

    private void matchById() {
        columns.put(Write.REQUEST_ID, "Remark");
        unique = Write.REQUEST_ID;
    }

    private Finding judge(String... rows) throws IOException {
        Path file = Files.writeString(
                folder.resolve("log.csv"), "Time,Number,Amount,Remark,Result\n" + String.join("\n", rows));
        ExportFormat.Rows own = new ExportFormat.Rows(TOP_UP, columns, unique, unique == null, where, Map.of());
        ExportFormat format = new ExportFormat(
                UTF_8,
                List.of(),
                List.of("Time"),
                "yyyy-MM-dd HH:mm:ss",
                ZoneId.of(zone),
                "Result",
                List.of("0"),
                List.of("1001"),
                "",
                Duration.ofMinutes(2),
                Duration.ofHours(1),
                List.of(own));
        LogLayout layout = new LogLayout(format, own);
        PrintWriter remarks = new PrintWriter(err);
        Timing timing = new Timing(format.tolerance(), format.longestDelay(), complete);
        try (Reconciliation reconciliation =
                new Reconciliation(layout, timing, new UnrecordedRules(WINDOW, tagged), List.of(doubt))) {
            LogFiles.read(List.of(file), format, layout, new Terminal(remarks, remarks), reconciliation);
            reconciliation.add(
                    doubt.isUnrecorded()
                            ? doubt
                            : doubt.from(doubtIsInLedger ? Write.Origin.LEDGER : Write.Origin.DOUBT));
            otherDoubts.forEach(reconciliation::add);
            otherWrites.forEach(write -> reconciliation.add(write.ended(WriteState.APPLIED, Basis.ACK, "")));
            return reconciliation
                    .finish(requireNonNullElse(complete, WHOLE_DAY), ledgerSince, differences::add, () -> {})
                    .get(doubt);
        }
    }

    private static void assertOpen(Finding finding, String why) {
        assertThat(finding.state()).as(finding.why()).isEqualTo(DoubtState.OPEN);
        assertThat(finding.why()).contains(why);
    }

    private static Write topUp(String id, int minutesAfterNoon, String msisdn, int amount) {
        String sent = "%s:MSISDN=%s,INCRMENT=%d,COMMENT=\"%s\"".formatted(TOP_UP, msisdn, amount, id);
        return Write.of(id, msisdn, "r/0", TOP_UP, NOON.plusSeconds(60L * minutesAfterNoon), sent);
    }
}
