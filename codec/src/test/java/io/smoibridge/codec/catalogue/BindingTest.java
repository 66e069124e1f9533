package io.smoibridge.codec.catalogue;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import io.smoibridge.codec.mml.Command;
import io.smoibridge.codec.mml.MmlParser;
import io.smoibridge.codec.mml.Value;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BindingTest {
    private static final Catalogue CATALOGUE =
            Catalogue.confirmed().with("unconfirmed").with("test", """
            commands:
              TRY:
                params:
                  DAY: {type: date}
                  AT: {type: time}
                  UNTIL: {type: date-time}
                  CARD: {type: numeric-string}
                  LEVEL: {type: integer, range: true, max-values: 10}
            """);

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
                    MODI PPS BALANCE:COMMENT="7",INCRMENT="-007",MSISDN="0139" | MSISDN="0139",INCRMENT=-7,COMMENT="7"
                    MODI PPS BALANCE:MSISDN=N'0139,INCRMENT=H'FF               | MSISDN="0139",INCRMENT=255
                    MODI PPS BALANCE:MSISDN=1,INCRMENT="-0"                    | MSISDN="1",INCRMENT=0
                    MODI PPS BALANCE:MSISDN=1,INCRMENT="-9223372036854775808"  | MSISDN="1",INCRMENT=-9223372036854775808
                    DISP PPS ACNTINFO:MSISDN=1,ATTR="BALANCE"&"MSISDN"         | MSISDN="1",ATTR=BALANCE&MSISDN
                    CREATE PPS MULTISUB:MSISDN="010"&&"019"&"025"              | MSISDN=N'010&&N'019&"025"
                    CHGTRIG CHRG ACNT:MSISDN=1,CHRGTYPE="03",CARDPIN="0042"    | MSISDN="1",CHRGTYPE=3,CARDPIN=***
                    TRY:DAY="2028-02-29",AT="23:59:59",CARD="007"              | DAY="2028-02-29",AT="23:59:59",CARD=N'007
                    TRY:UNTIL="2030-01-31 00:00:00",LEVEL="-4"&&"5"            | UNTIL="2030-01-31 00:00:00",LEVEL=-4&&5
                    """)
    void givesEachValueItsTypeInTheCataloguesOrder(String given, String bound) {
        assertThat(CATALOGUE.secrets().describe(bind(given))).endsWith(":" + bound);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    12.5                 | has a fraction
                    12.0                 | has a fraction
                    1,000                | has a comma
                    +5                   | has a plus sign
                    ' 5'                 | has a blank
                    1 000                | has a blank
                    ''                   | is empty
                    １２                  | has digits that are not ASCII
                    ٥                    | has digits that are not ASCII
                    1e3                  | has a character that is not a digit
                    -                    | has a character that is not a digit
                    5-                   | has a character that is not a digit
                    9223372036854775808  | is too large
                    -9223372036854775809 | is too large
                    """)
    void neverRoundsOrGuessesAnAmount(String amount, String flaw) {
        Map<String, Value> given = Map.of("MSISDN", Value.text("139"), "INCRMENT", Value.text(amount));

        assertThatExceptionOfType(InvalidCommandException.class)
                .isThrownBy(() -> CATALOGUE.find("MODI PPS BALANCE").bind(given))
                .withMessage("INCRMENT " + flaw + "; give a whole number");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
                    MODI PPS BALANCE:MSISDN=1                                   | INCRMENT is missing
                    MODI PPS BALANCE:MSISDN=1,INCREMENT=5                       | did you mean INCRMENT?
                    MODI PPS BALANCE:MSISDN=1,AMOUNT=5                          | it takes MSISDN, INCRMENT, COMMENT
                    MODI PPS BALANCE:MSISDN="+86139",INCRMENT=5                 | MSISDN has a plus sign
                    MODI PPS BALANCE:MSISDN="-139",INCRMENT=5                   | MSISDN has a minus sign
                    MODI PPS BALANCE:MSISDN=123456789012345678901,INCRMENT=5    | MSISDN has the wrong length
                    MODI PPS VALIDITY:MSISDN=1,INCRMENT=5,FLAG=2                | give one of 0, 1
                    MODI PPS SUBCOS:MSISDN=1,SUBCOS=-1                          | SUBCOS is out of range
                    DISP PPS ACNTINFO:MSISDN=1,ATTR="A&B"                       | ATTR has the wrong form
                    DISP PPS ACNTINFO:MSISDN=1,ATTR=A&B&&C                      | ATTR takes no range
                    CHGTRIG CHRG ACNT:MSISDN=1,CHRGTYPE=3                       | CARDPIN is missing; it is needed when
                    CHGTRIG CHRG ACNT:MSISDN=1,CHRGTYPE=3,CARDPIN=4242,VALUE=5  | VALUE is not allowed when CHRGTYPE is 3
                    CHGTRIG CHRG ACNT:MSISDN=1,CHRGTYPE=1,VALUE=5,BATCHNO=b     | SERIALNO is missing; it is needed unless
                    CHGTRIG CHRG ACNT:MSISDN=1,CHRGTYPE=3,CARDPIN="4242 1"      | CARDPIN has a blank
                    CREATE PPS MULTISUB:MSISDN=19&&10                           | ends before it starts
                    CREATE PPS MULTISUB:MSISDN=10&&190                          | the same number of digits
                    CREATE PPS MULTISUB:MSISDN=1000000&&1999999&5               | more than 1000000 values
                    TRY:LEVEL=0&&10                                             | more than 10 values
                    TRY:LEVEL=1&2                                               | LEVEL takes no list
                    TRY:DAY="2029-02-29"                                        | DAY has the wrong form
                    TRY:AT="24:00:00"                                           | AT has the wrong form
                    TRY:UNTIL="2030-01-31T00:00:00"                             | UNTIL has the wrong form
                    """)
    void namesWhatDoesNotFitAndNeverThePin(String given, String message) {
        assertThatExceptionOfType(InvalidCommandException.class)
                .isThrownBy(() -> bind(given))
                .withMessageContaining(message)
                .withMessageNotContaining("4242");
    }

    @Test
    void noConfirmedCommandTakesSeveralSubscribers() {
        Value range = new Value.Range(Value.text("100"), Value.text("999"));
        Value list = new Value.ValueList(List.of(Value.text("100"), Value.text("999")));

        assertThat(Catalogue.confirmed().commands())
                .filteredOn(command -> command.params().get(0).name().equals("MSISDN"))
                .hasSize(5)
                .allSatisfy(command -> {
                    for (Value several : List.of(range, list)) {
                        assertThatExceptionOfType(InvalidCommandException.class)
                                .isThrownBy(() -> command.bind(Map.of("MSISDN", several)))
                                .withMessageStartingWith("MSISDN takes no");
                    }
                });
    }

    @Test
    void anUncataloguedCommandIsAWriteOfSingleValues() {
        CommandSpec spec = CommandSpec.uncatalogued("disp  vpn acnt");
        Command given = MmlParser.parseCommand("X:A=\"-5\",B=\"007\",C=\"a b\"");

        assertThat(spec).extracting(CommandSpec::service, CommandSpec::readOnly).containsExactly("VPN", false);
        assertThat(CATALOGUE.secrets().describe(spec.bind(given.params())))
                .isEqualTo("DISP VPN ACNT:A=-5,B=\"007\",C=\"a b\"");
        assertThatExceptionOfType(InvalidCommandException.class)
                .isThrownBy(() -> spec.bind(MmlParser.parseCommand("X:A=1&&9").params()));
        assertThatExceptionOfType(InvalidCommandException.class)
                .isThrownBy(() -> spec.bind(Map.of("A=1,B", Value.text("2"))));
    }

    @ParameterizedTest
    @ValueSource(strings = {"LOGIN", " logout ", "LOGIN SRVM", "LOGIN:PSWD=4242", "DISP;LOGOUT", ""})
    void sessionCommandsCannotBeRequested(String name) {
        assertThatExceptionOfType(InvalidCommandException.class)
                .isThrownBy(() -> CommandSpec.uncatalogued(name))
                .withMessageNotContaining("4242");
    }

    private static Command bind(String mml) {
        Command given = MmlParser.parseCommand(mml);
        return CATALOGUE.find(given.name()).bind(given.params());
    }
}
