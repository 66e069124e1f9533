package io.smoibridge.codec.catalogue;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.smoibridge.codec.mml.Command;
import io.smoibridge.codec.mml.MmlParser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SettlingTest {
    private static final String TOP_UP = "MODI PPS BALANCE";
    private static final Catalogue RULES = Catalogue.confirmed().with("unconfirmed-log");
    private static final String RULE = """
            commands:
              CHGTRIG CHRG ACNT:
                tag: {param: OPERATOR}
                settle:
                  ask: LIST PPS OPLOG
                  params: {MSISDN: $MSISDN, STARTTIME: $from, ENDTIME: $to, TYPE: 5}
                  time-format: yyyyMMddHHmmss
                  token-in: OPERATOR
                  match: {AMOUNT: $VALUE}
                  applied-when: {ERRORTYPE: 0}
                  refused-when: {ERRORTYPE: 1001}
            """;

    @Test
    void theUnconfirmedCommandsAloneTagNothing() {
        Catalogue catalogue = Catalogue.confirmed().with("unconfirmed");

        assertThat(catalogue.commands()).allMatch(command -> catalogue.tag(command.name()) == null);
        assertThat(catalogue.settleRules()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            with: token      |               | SB[0-9A-F]{14}
            with: token      | ,COMMENT=gift | SB[0-9A-F]{14} gift
            with: both       | ,COMMENT=gift | SB[0-9A-F]{14} order-1 gift
            with: request-id |               | order-1
            if-given: replace| ,COMMENT=gift | SB[0-9A-F]{14}
            """)
    void theTagComesFirstInItsParameter(String option, String comment, String expected) {
        Catalogue site = Catalogue.confirmed()
                .with("site", "commands: {" + TOP_UP + ": {tag: {param: COMMENT, " + option + "}}}");

        Command sent = tagged(site, TOP_UP + ":MSISDN=1,INCRMENT=5" + (comment == null ? "" : comment), 7);

        assertThat(site.secrets().describe(sent)).matches(".*INCRMENT=5,COMMENT=\"" + expected + "\"");
    }

    @Test
    void aTokenBelongsToOneRecordOfOneIdInOneTopic() {
        WriteTag tag = RULES.tag(TOP_UP);
        Command first = tagged(RULES, TOP_UP + ":MSISDN=1,INCRMENT=5", 7);
        Command sameIdLater = tagged(RULES, TOP_UP + ":MSISDN=1,INCRMENT=5", 8);

        assertThat(tag.tokenIn(first, "requests", "order-1"))
                .hasSize(WriteTag.TOKEN_LENGTH)
                .isNotEqualTo(tag.tokenIn(sameIdLater, "requests", "order-1"));
        assertThat(tag.tokenIn(first, "requests", "order-2")).isNull();
        assertThat(tag.tokenIn(first, "others", "order-1")).isNull();
    }

    @Test
    void aTagOutlivesItsEntryAndRefusesAWriteThatLeavesItNoRoom() {
        Catalogue site = RULES.with("site", """
                commands:
                  MODI PPS BALANCE:
                    params:
                      MSISDN: {type: digits, required: true}
                      INCRMENT: {type: integer}
                      COMMENT: {type: text, max-length: 20}
                """);

        assertThatThrownBy(() -> tagged(site, TOP_UP + ":MSISDN=1,COMMENT=birthday", 7))
                .isInstanceOf(InvalidCommandException.class)
                .hasMessageContaining("a tag of 16 characters in COMMENT");
    }

    @Test
    void aTagCanBeForSomeWritesAlone() {
        Catalogue site = RULES.with(
                "site", RULE.replace("{param: OPERATOR}", "{param: SERIALNO, if-given: replace, when: {CHRGTYPE: 5}}"));
        String recharge = "CHGTRIG CHRG ACNT:MSISDN=1,VALUE=5,BATCHNO=1,SERIALNO=2,CHRGTYPE=";

        assertThat(site.secrets().describe(tagged(site, recharge + 5, 7))).contains("SERIALNO=\"SB");
        assertThat(site.secrets().describe(tagged(site, recharge + 1, 7))).contains("SERIALNO=\"2\"");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            CHGTRIG CHRG ACNT  | CHGTRIG CHRG ACCT         | did you mean CHGTRIG CHRG ACNT
            {param: OPERATOR}  | {param: OPERATOR, with: request-id} | needs a tag with a token
            {param: OPERATOR}  | {param: VALUE}            | cannot hold a tag
            {param: OPERATOR}  | {param: SERIALNO}         | forbids SERIALNO in some writes
            token-in: OPERATOR | row-limit: 100            | could belong to another write
            LIST PPS OPLOG     | MODI PPS BALANCE          | is a write
            LIST PPS OPLOG     | LIST PPS OPLOGS           | did you mean LIST PPS OPLOG
            $MSISDN            | $CARDPIN                  | CARDPIN is secret
            {AMOUNT:           | {CARDPIN:                 | CARDPIN is secret
            $MSISDN            | $VALUE                    | may leave out VALUE
            ENDTIME: $to,      | ''                        | needs ENDTIME
            TYPE: 5            | TYPE: five                | TYPE has a character that is not a digit
            yyyyMMddHHmmss     | yyyyMMddhhmmss            | time-format must give
            yyyyMMddHHmmss     | YYYYMMddHHmmss            | time-format must give
            yyyyMMddHHmmss     | yyyy-MM-dd HH:mm:ss       | STARTTIME has the wrong form
            {ERRORTYPE: 0}     | ''                        | applied-when is missing
            {ERRORTYPE: 0}     | always                    | could fit both
            {ERRORTYPE: 1001}  | {ERRORTYPE: [1001, 000]}  | could fit both
            """)
    void aWrongOrInexactRuleIsRefusedWithItsLine(String part, String replacement, String problem) {
        assertThatThrownBy(() -> RULES.with("site.yaml", RULE.replace(part, replacement)))
                .isInstanceOf(CatalogueException.class)
                .hasMessageStartingWith("site.yaml, line ")
                .hasMessageContaining(problem);
    }

    @Test
    void aLaterFileCannotMakeARuleUseASecret() {
        assertThatThrownBy(() -> RULES.with("site", "commands: {SHOW: {params: {VALUE: {type: text, secret: true}}}}"))
                .hasMessageContaining("VALUE is secret");
    }

    @Test
    void aBatchHasNoRule() {
        String batch = """
                commands:
                  MODI PPS BALANCE:
                    params: {MSISDN: {type: digits, list: true}, COMMENT: {type: text}}
                """;

        assertThatThrownBy(() -> RULES.with("site", batch)).hasMessageContaining("one row cannot prove");
    }

    private static Command tagged(Catalogue catalogue, String mml, long recordId) {
        Command typed = MmlParser.parseCommand(mml);
        Command bound = catalogue.find(typed.name()).bind(typed.params());
        return catalogue.tag(typed.name()).apply(bound, "requests", "order-1", recordId);
    }
}
