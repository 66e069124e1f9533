package io.smoibridge.service.doubts;

import static io.smoibridge.service.doubts.Doubts.SENT_AT;
import static io.smoibridge.service.doubts.Doubts.TOP_UP;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.smoibridge.codec.catalogue.Catalogue;
import io.smoibridge.codec.mml.Message;
import io.smoibridge.codec.mml.MmlParser;
import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.DoubtState;
import io.smoibridge.service.config.Configuration;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LogAnswerTest {
    private static final Configuration CONFIG =
            Doubts.config("time-zone: Europe/Berlin, log-complete-after: 10m, clock-difference: 1m");
    private static final Instant OPENED_AT = SENT_AT.plusSeconds(100);
    private static final Instant COMPLETE_AT = OPENED_AT.plusSeconds(5 + 60 + 600);

    private final Doubt doubt = Doubts.about("order-1", TOP_UP);
    private final Inquiry inquiry = Doubts.inquiry(doubt, OPENED_AT, CONFIG);

    /** ROWS stands for the head of a table, OURS and OTHER for tokens, and + parts an ACK. */
    @ParameterizedTest
    @CsvSource(delimiterString = "->", textBlock = """
            RETN=0,ROWS"BALANCE|500|0|OURS gift|"                        -> APPLIED  -> APPLIED
            RETN=0,ROWS"balance|0500|0000|OURS|"                         -> APPLIED  -> APPLIED
            RETN=0,FINISHED=0,ROWS"BALANCE|500|0|OURS|"                  -> APPLIED  -> APPLIED
            RETN=0,ROWS"BALANCE|500|1003|OURS|&BALANCE|500|0|OURS|"      -> APPLIED  -> APPLIED
            RETN=0,ROWS"BALANCE|500.00|0|OURS|"                          -> APPLIED  -> APPLIED
            RETN=0,FINISHED=0,ROWS"BALANCE|5|0||"+RETN=0,RESULT="BALANCE|500|0|OURS|" -> APPLIED -> APPLIED
            RETN=0,TOTAL=0                                               -> NotYet   -> NOT_APPLIED
            RETN=0,TOTAL=1,START=0,NUMOF=1,ROWS"BALANCE|5|0||"           -> NotYet   -> NOT_APPLIED
            RETN=0,TOTAL=5,START=0,NUMOF=1,ROWS"BALANCE|5|0||"           -> NotYet   -> Unclear
            RETN=0,MORE=1,ROWS"BALANCE|5|0||"                            -> NotYet   -> Unclear
            RETN=0,ROWNUM=0,FINISHED=1                                   -> NotYet   -> NOT_APPLIED
            RETN=0,ROWS                                                  -> NotYet   -> NOT_APPLIED
            RETN=0,ROWS"BALANCE|500|0|OTHER gift|"                       -> NotYet   -> NOT_APPLIED
            RETN=0,ROWS"BALANCE|70|0|by hand|"                           -> NotYet   -> NOT_APPLIED
            RETN=0,ROWS"BALANCE|500|1003|OURS|"                          -> NotYet   -> NOT_APPLIED
            RETN=0,ROWNUM=1,FINISHED=0,ROWS"BALANCE|5|0||"+RETN=0,ROWNUM=1,FINISHED=1,ROWS"BALANCE|6|0||" -> NotYet -> NOT_APPLIED
            RETN=0,ROWS"BALANCE|500|0|gift|"                             -> NotYet   -> Unclear
            RETN=0,ROWS"BALANCE|500|0||"                                 -> NotYet   -> Unclear
            RETN=0,ROWS"BALANCE|500|0|OTHER undo OURS|"                  -> NotYet   -> Unclear
            RETN=0,ROWNUM=0,COMMENT=OURS                                 -> NotYet   -> Unclear
            RETN=0,FINISHED=0,ROWS                                       -> NotYet   -> Unclear
            RETN=0,ROWNUM=2,ROWS"BALANCE|70|0||"                         -> NotYet   -> Unclear
            RETN=0,ROWNUM=9,ROWS"BALANCE|70|0||"+RETN=0,FINISHED=1       -> NotYet   -> Unclear
            RETN=0                                                       -> NotYet   -> Unclear
            RETN=0,ROWS"BALANCE|-500|0|OURS|"                            -> Unclear  -> Unclear
            RETN=0,ROWS"BALANCE|500|42|OURS|"                            -> Unclear  -> Unclear
            RETN=0,ROWS"BALANCE|500|0|OURS|&BALANCE|500|0|OURS|"         -> Unclear  -> Unclear
            RETN=0,ATTR=BALANCE,RESULT=1500                              -> Unclear  -> Unclear
            RETN=1001,ROWNUM=0                                           -> NoAnswer -> NoAnswer
            RETN=0,ROWNUM=0+RETN=27                                      -> NoAnswer -> NoAnswer
            RETN=0,ROWS"BALANCE|500|"                                    -> NoAnswer -> NoAnswer
            ROWNUM=0                                                     -> NoAnswer -> NoAnswer
            """)
    void onlyExactEvidenceSettles(String answer, String justBeforeTheLogIsComplete, String once) {
        assertThat(weigh(inquiry, COMPLETE_AT.minusMillis(1), answer)).isEqualTo(justBeforeTheLogIsComplete);
        assertThat(weigh(inquiry, COMPLETE_AT, answer)).isEqualTo(once);
    }

    @Test
    void aRuleCanAskByDateWithACountryCodeAndNameTheCodeOfAnEmptyLog(@TempDir Path folder) throws IOException {
        Catalogue site = CONFIG.rules()
                .catalogue()
                .with(Files.writeString(folder.resolve("site.yaml"), """
    commands:
      LIST PPS OPLOG: {read-only: true, params: {MSISDN: {type: digits}, DAY: {type: word}}}
      CHGTRIG CHRG ACNT: {settle: &rule {ask: LIST PPS OPLOG, params: {MSISDN: 234$MSISDN, DAY: $from}, time-format: yyyyMMdd,
        token-in: COMMENT, applied-when: always, empty-retn: 1403, ignore: NODE}}
      MODI PPS BALANCE: {settle: *rule}
    """).toString());
        Doubt local = Doubts.about("a", TOP_UP.replace("139", "0803"));
        Inquiry atNoon = Inquiry.of(local, OPENED_AT, site, CONFIG.settle());
        Instant beforeMidnight = Instant.parse("2030-01-31T22:55:00Z");
        local.setSentAt(beforeMidnight);
        Inquiry late = Inquiry.of(local, beforeMidnight, site, CONFIG.settle());

        assertThat(site.secrets().describe(late.question(beforeMidnight, CONFIG.settle())))
                .isEqualTo("LIST PPS OPLOG:MSISDN=\"234803\",DAY=20300131");
        assertThat(weigh(atNoon, COMPLETE_AT, "RETN=1403,NODE=7")).isEqualTo("NOT_APPLIED");
        assertThat(weigh(late, beforeMidnight.plusSeconds(3_600), "RETN=1403")).isEqualTo("Unclear");
    }

    @Test
    void aMissingRowMeansNothingUnlessTheOperatorSaidWhenTheLogIsComplete() {
        Inquiry unsaid = Doubts.inquiry(doubt, OPENED_AT, Doubts.config("time-zone: UTC"));

        assertThat(weigh(unsaid, SENT_AT.plusSeconds(80_000), "RETN=0,ROWNUM=0"))
                .isEqualTo("NotYet");
    }

    @Test
    void aWriteThatWentWithoutItsOwnTokenIsNotAskedAbout() {
        Doubt copied = Doubt.newBuilder(doubt).setRequestId("order-2").build();
        Doubt cut = Doubt.newBuilder(doubt)
                .setSent(doubt.getSent().replace("gift\"", "gi"))
                .build();

        assertThat(Doubts.inquiry(copied, OPENED_AT, CONFIG)).isNull();
        assertThat(Doubts.inquiry(cut, OPENED_AT, CONFIG)).isNull();
    }

    @Test
    void aMaskedSecretIsNoPartOfAnInquiry() {
        Doubt recharge = Doubts.about("r", "CHGTRIG CHRG ACNT:MSISDN=139,CHRGTYPE=3,CARDPIN=4711");

        assertThat(Doubts.inquiry(recharge, OPENED_AT, CONFIG).sent().params())
                .containsOnlyKeys("MSISDN", "CHRGTYPE", "OPERATOR");
    }

    @ParameterizedTest
    @CsvSource({
        "2030-01-31T12:00:00Z, 20300131125900, 20300131130601",
        "2030-10-27T00:58:00Z, 20301027015700, 20301027030401"
    })
    void theWindowIsInTheSmpsZoneAndHoldsAnHourThatComesTwice(Instant sentAt, String from, String to) {
        Inquiry sent = Doubts.inquiry(Doubt.newBuilder(doubt).setSentAt(sentAt).build(), sentAt, CONFIG);

        assertThat(CONFIG.rules()
                        .catalogue()
                        .secrets()
                        .describe(sent.question(sentAt.plusSeconds(300), CONFIG.settle())))
                .isEqualTo("LIST PPS OPLOG:MSISDN=\"139\",STARTTIME=" + from + ",ENDTIME=" + to);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            max-rate: 1                               | set settle.time-zone
            time-zone: Mars/Olympus                   | a time zone
            time-zone: UTC, log-complete-after: 24h   | passes settle.give-up-after
            """)
    void settingsThatCannotWorkStopTheStart(String settle, String problem) {
        assertThatThrownBy(() -> Doubts.config(settle)).hasMessageContaining(problem);
    }

    private static String weigh(Inquiry inquiry, Instant askedAt, String answer) {
        String text = answer.replace("ROWS", "ATTR=OPERATION&AMOUNT&ERRORTYPE&COMMENT,RESULT=")
                .replace("OURS", inquiry.token())
                .replace("OTHER", "SB0123456789ABCD");
        List<Message> parts = Stream.of(text.split("\\+", -1))
                .map(part -> MmlParser.parseMessage("ACK:LIST PPS OPLOG:" + part))
                .toList();
        if (LogAnswer.failure(inquiry.rule(), parts).isPresent()) {
            return "NoAnswer";
        }
        Finding finding = Judge.judge(new LogAnswer(inquiry, askedAt, parts, true));
        return finding.state() != DoubtState.OPEN
                ? finding.state().name()
                : finding.why().equals(LogAnswer.NOT_YET) ? "NotYet" : "Unclear";
    }
}
