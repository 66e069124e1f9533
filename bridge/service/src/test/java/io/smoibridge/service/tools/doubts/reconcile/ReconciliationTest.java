package io.smoibridge.service.tools.doubts.reconcile;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.DoubtState;
import io.smoibridge.schemas.Source;
import io.smoibridge.service.config.DedupWindow;
import io.smoibridge.service.reply.ErrorCode;
import io.smoibridge.service.tools.doubts.sheet.SheetFile;
import io.smoibridge.service.tools.doubts.sheet.WrongRows;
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
                        DOUBT,
                        DoubtState.APPLIED,
                        "Line 3 of log.csv has INCRMENT=500, MSISDN=0139 at 2026-03-01T12:00:01Z, with Result=0."));
    }

    @ParameterizedTest
    @CsvSource({"0,APPLIED", "1001,NOT_APPLIED", "27,OPEN", ",OPEN"})
    void onlyAResultThatTheOperatorListedCounts(String result, DoubtState verdict) throws IOException {
        assertThat(judge("2026-03-01 20:00:01,0139,500.00,," + requireNonNullElse(result, ""))
                        .verdict())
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
        assertThat(judge(ITS_ROW).verdict()).isEqualTo(DoubtState.APPLIED);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "CHGTRIG CHRG ACNT:MSISDN=0139,CHRGTYPE=3,CARDPIN=***",
                "MODI PPS BALANCE:MSISDN=0100&&0200,INCRMENT=500"
            })
    void aWriteThatDoesNotNameItsAmountOrSubscriberIsARival(String sent) throws IOException {
        otherWrites.add(Write.of("vague", "r/0", sent.split(":", -1)[0], NOON, sent));
        assertOpen(judge(ITS_ROW), "could belong to vague");
    }

    @Test
    void anIdTellsTwinsApart() throws IOException {
        matchById();
        otherWrites.add(topUp("twin", 0, "0139", 500));
        String twinsRow = "2026-03-01 20:00:01,0139,500,twin,0";
        assertThat(judge(twinsRow, ITS_ROW).verdict()).isEqualTo(DoubtState.APPLIED);
        assertThat(judge(twinsRow, BYSTANDERS_ROW).verdict()).isEqualTo(DoubtState.NOT_APPLIED);
    }

    @Test
    void aRetryThatKeptTheOldIdInItsCommentIsARival() throws IOException {
        matchById();
        otherWrites.add(
                Write.of("retry", "r/0", TOP_UP, NOON, TOP_UP + ":MSISDN=0139,INCRMENT=500,COMMENT=\"order-1\""));
        assertOpen(judge(ITS_ROW), "could belong to retry");
    }

    @Test
    void anIdThatTheSmpWasNeverToldProvesNothingByItsAbsence() throws IOException {
        matchById();
        doubt = Write.of("order-1", "r/0", TOP_UP, NOON, TOP_UP + ":MSISDN=0139,INCRMENT=500");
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
        assertThat(judge(ITS_ROW).verdict()).isEqualTo(DoubtState.APPLIED);
    }

    @Test
    void twoRowsALateRowOrAStrippedNumberSettleNothing() throws IOException {
        assertOpen(judge(BYSTANDERS_ROW, ITS_ROW, ITS_ROW), "Lines 3 and 4");
        assertOpen(judge(BYSTANDERS_ROW, "2026-03-01 20:30:00,0139,500,,0"), "--tolerance");
        assertOpen(judge(BYSTANDERS_ROW, "2026-03-01 20:00:01,139,500,,0"), "zeros");
        assertOpen(judge(BYSTANDERS_ROW, "2026-03-01 12:00:01,0139,500,,0"), "--zone");
    }

    @Test
    void aBatchOrACommandThatMayHaveBeenCutIsLeftOpen() throws IOException {
        for (String more : List.of("FN=1&2", "FN=" + "1".repeat(17_000))) {
            doubt = Write.of("order-1", "r/0", TOP_UP, NOON, TOP_UP + ":MSISDN=0139,INCRMENT=500," + more);
            assertOpen(judge(ITS_ROW), "batch");
        }
    }

    @Test
    void aMissingRowCountsOnlyInACompletePeriodWithRoomToSpare() throws IOException {
        assertThat(judge(BYSTANDERS_ROW).verdict()).isEqualTo(DoubtState.NOT_APPLIED);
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
        assertThat(judge(BYSTANDERS_ROW, row).verdict()).isEqualTo(DoubtState.OPEN);
        assertThat(judge(BYSTANDERS_ROW, "2026-03-01 20:00:01,0555,500,,0").verdict())
                .isEqualTo(DoubtState.NOT_APPLIED);
    }

    @Test
    void anExportThatLacksAKnownSuccessIsNotBelievedComplete() throws IOException {
        otherWrites.add(topUp("order-8", 1, "0888", 100));
        assertOpen(judge(BYSTANDERS_ROW), "none fits order-8");
    }

    @Test
    void anExportThatFitsNoWriteAtAllProvesNothing() throws IOException {
        otherWrites.clear();
        assertOpen(judge("2026-03-01 20:00:01,860139,500,,0"), "none fits any other write");
    }

    @Test
    void aTimeInTheHourThatRepeatsNeedsAnId() throws IOException {
        zone = "Europe/Berlin";
        doubt = Write.of(
                "order-1",
                "r/0",
                TOP_UP,
                Instant.parse("2026-10-25T00:30:00Z"),
                TOP_UP + ":MSISDN=0139,INCRMENT=500,COMMENT=\"order-1\"");
        String row = "2026-10-25 02:30:00,0139,500,order-1,0";
        assertOpen(judge(row), "not certainly");
        matchById();
        assertThat(judge(row).verdict()).isEqualTo(DoubtState.APPLIED);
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
        assertOpen(judge(theirs, ITS_ROW), "both fit");

        otherDoubts.add(doubtAbout(2, "TIMEOUT", NOON, "0555"));

        assertThat(judge(theirs, ITS_ROW).verdict()).isEqualTo(DoubtState.APPLIED);
        assertThat(judge(theirs, BYSTANDERS_ROW).verdict()).isEqualTo(DoubtState.NOT_APPLIED);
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
        assertThat(judge(ITS_ROW).verdict()).isEqualTo(DoubtState.APPLIED);
        columns.remove("MSISDN");
        assertOpen(judge(ITS_ROW), "Match MSISDN too");
    }

    @Test
    void aRowWithoutATagIsNotThatOfAnUnrecordedWriteWhichHadOne() throws IOException {
        unrecorded();
        columns.put("COMMENT", "Remark");
        unique = "COMMENT";
        assertThat(judge(ITS_ROW).verdict()).isEqualTo(DoubtState.APPLIED);
        tagged = true;
        assertOpen(judge(ITS_ROW), "the tag that the bridge gave it");
    }

    @ParameterizedTest
    @CsvSource({"-1560,APPLIED", "-1440,OPEN", "-180,OPEN", "6,OPEN", "10,APPLIED"})
    void anUnrecordedWriteIsARivalForAsLongAsItMayHaveBeenSent(int minutes, DoubtState verdict) throws IOException {
        otherDoubts.add(doubtAbout(2, ErrorCode.UNRECORDED.name(), NOON.plusSeconds(60L * minutes), "0139"));
        assertThat(judge(ITS_ROW).verdict()).isEqualTo(verdict);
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
        LogTimes times = new LogTimes("yyyy-MM-dd HH:mm:ss", ZoneId.of(zone));
        LogLayout layout =
                new LogLayout(columns, unique, where, "Time", times, "Result", List.of("0"), List.of("1001"));
        PrintWriter remarks = new PrintWriter(err);
        LogExport export =
                LogExport.read(new SheetFile(file, UTF_8), layout, new WrongRows(new Terminal(remarks, remarks)));
        Timing timing = new Timing(Duration.ofMinutes(2), Duration.ofHours(1), complete);
        Reconciliation reconciliation =
                new Reconciliation(export, timing, new UnrecordedRules(WINDOW, tagged), TOP_UP, List.of(doubt));
        reconciliation.doubted(doubt);
        if (doubtIsInLedger) {
            reconciliation.claimed(doubt);
        }
        otherDoubts.forEach(reconciliation::doubted);
        otherWrites.forEach(reconciliation::claimed);
        otherWrites.forEach(reconciliation::succeeded);
        return reconciliation.findings(ledgerSince).get(0);
    }

    private static void assertOpen(Finding finding, String why) {
        assertThat(finding.verdict()).as(finding.why()).isEqualTo(DoubtState.OPEN);
        assertThat(finding.why()).contains(why);
    }

    private static Write topUp(String id, int minutesAfterNoon, String msisdn, int amount) {
        String sent = "%s:MSISDN=%s,INCRMENT=%d,COMMENT=\"%s\"".formatted(TOP_UP, msisdn, amount, id);
        return Write.of(id, "r/0", TOP_UP, NOON.plusSeconds(60L * minutesAfterNoon), sent);
    }
}
