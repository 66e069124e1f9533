package io.smoibridge.codec.mml;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SecretsTest {
    private final Secrets secrets = new Secrets(Set.of("cardpin"));

    @ParameterizedTest
    @CsvSource(delimiterString = "->", textBlock = """
                    LOGIN:USER=anna,PSWD=hush                   -> LOGIN:USER=anna,PSWD=***
                    Login: pswd = hush , user=anna              -> Login: pswd =***, user=anna
                    X:CARDPIN="hush,A=\\"hush",B=1              -> X:CARDPIN=***,B=1
                    X:CARDPIN="hush"&"hush,A=1",PSWD=hush,B=1   -> X:CARDPIN=***,PSWD=***,B=1
                    ACK:X:ATTR=N&CARDPIN,RESULT=1|hush|,B=1     -> ACK:X:ATTR=N&CARDPIN,RESULT=***,B=1
                    ACK:X:CARDPIN=hush,ATTR=N,RESULT=1|         -> ACK:X:CARDPIN=***,ATTR=N,RESULT=1|
                    X:MSISDN=139                                -> X:MSISDN=139
                    """)
    void masksSecretValuesAndNothingElse(String text, String masked) {
        assertThat(secrets.mask(text)).isEqualTo(masked);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "X:CARDPIN=\"hush,A=hush",
                "X:CARDPIN=hush,hush;hush",
                "X:CARDPIN=\"a\"hush\",A=hush\"",
                "X:NOTE=\"open,CARDPIN=hush",
                "LOGIN:USER=annaPSWD=hush",
                "ACK:X:RETN=2,DESC=\"cannot parse X:CARDPIN=hush\"",
                "ACK:X:RETN=2,DESC=\"cannot parse X:CARDPIN=\\\"a,B=hush\\\"\""
            })
    void masksSecretsInBrokenAndEchoedText(String text) {
        assertThat(secrets.mask(text)).contains("=***").doesNotContain("hush");
    }

    @Test
    void describesACommandAsMmlWithItsSecretsMasked() {
        Command command = MmlParser.parseCommand("x:who=1&&5&\"7\",cardpin=\"hush\",note=\"a\\\"b\"");

        assertThat(secrets.describe(command)).isEqualTo("X:WHO=1&&5&\"7\",CARDPIN=***,NOTE=\"a\\\"b\"");
    }

    @Test
    void noToStringShowsAValue() {
        Command command = MmlParser.parseCommand("X:A=hush,B=\"hush\"&hush&&hush");
        Message ack = MmlParser.parseMessage("ACK:X:RETN=1,DESC=hush,A=hush,ATTR=B,RESULT=hush");

        assertThat(command + " " + command.params() + " " + ack).doesNotContain("hush");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "NOTIFY:X:MSISDN=139,cardpin=hush",
                "NOTIFY:X:MSISDN=139,OLDCARDPIN=\"hush\"",
                "NOTIFY:X:MSISDN=139,ATTR=N&CARDPIN,RESULT=\"1|hush|&2|hush|\"",
                "NOTIFY:X:MSISDN=139,ATTR=N&CARDPIN&MORE,RESULT=\"1|hush|\"",
                "NOTIFY:X:MSISDN=139,DESC=\"ran X:CARDPIN=hush\",NOTE=\"CARDPIN=hush\""
            })
    void masksEveryPartOfAMessage(String text) {
        Message masked = secrets.mask(MmlParser.parseMessage(text));

        assertThat(masked.params()).containsEntry("MSISDN", "139");
        assertThat(masked.text() + masked.desc() + masked.params() + masked.rows())
                .doesNotContain("hush");
    }
}
