package io.smoibridge.codec.mml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import io.smoibridge.codec.mml.Message.Kind;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MessageParsingTest {
    @Test
    void keepsValuesAsTheSmpWroteThem() {
        String text = "ack : modi    pps     balance : retn = 0 , Old=007, NOTE=\" a \", WHO=N'01&N'02, FAILLIST=; ";
        Message ack = MmlParser.parseMessage(text);

        assertThat(ack)
                .extracting(Message::kind, Message::command, Message::retn, Message::text, Message::understood)
                .containsExactly(Kind.ACK, "MODI PPS BALANCE", 0, text, true);
        assertThat(ack.params())
                .containsExactly(
                        entry("OLD", "007"), entry("NOTE", " a "), entry("WHO", "N'01&N'02"), entry("FAILLIST", ""));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
                    ACK:X:RETN=0000,DESC=fine                         | 0    | fine
                    ACK:X:RETN=000090,DESC=no area, and no HLR;       | 90   | no area, and no HLR
                    ACK:X:DESC=the user's PIN, sadly, RETN=1026       | 1026 | the user's PIN, sadly
                    ACK:X:RETN=1001,DESC=MSISDN=139 is unknown,N=1    | 1001 | MSISDN=139 is unknown
                    ACK:X:DESC="no, RETN=0; it's \\"gone\\"", RETN=7  | 7    | no, RETN=0; it's "gone"
                    ACK:X:RETN="-1",DESC="C:\\dir",                   | -1   | C:\\dir
                    ACK:RETN=2, DESC="syntax: bad"                    | 2    | syntax: bad
                    ACK: :RETN=2, DESC=                               | 2    | ~~
                    """)
    void readsRetnAndDescInEveryKnownForm(String text, int retn, String desc) {
        assertThat(MmlParser.parseMessage(text))
                .extracting(Message::retn, Message::desc, Message::understood)
                .containsExactly(retn, desc, true);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "ACK:",
                "ACK:X:DESC=fine",
                "ACK:X:RETN=",
                "ACK:X:RETN=OK",
                "ACK:X:RETN=0x0",
                "ACK:X:RETN=+0",
                "ACK:X:RETN=-",
                "ACK:X:RETN=０",
                "ACK:X:RETN=0,5",
                "ACK:X:RETN=4294967296",
                "ACK:X:RETN=0,RETN=0",
                "ACK:X:RETN=7,DESC=wanted a, retn=0",
                "ACK:X:RETN=0 DESC=fine",
                "ACK:X:RETN=0,DESC=fine;ACK:Y:RETN=7",
                "ACK:X:DESC=bad \"a, RETN=0, b=\" here",
                "ACK:X:RETN=0,FAILNUM=0,FAILNUM=3",
                "ACK:X:RETN=0,SUCCLIST=1 FAILNUM=3",
                "ACK:X:RETN=0,DESC=\"open, FAILNUM=3"
            })
    void givesNoRetnWhereTheVerdictCannotBeTrusted(String text) {
        assertThat(MmlParser.parseMessage(text))
                .extracting(Message::retn, Message::understood, Message::text)
                .containsExactly(null, false, text);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "ACK:X:RETN=0,DESC=\"cut sho",
                "ACK:X:RETN=0,DESC=\"a \"b\" c\",FAILNUM=0",
                "ACK:X:RETN=0,BALANCE=1,000",
                "ACK:X:RETN=0,A=1 B=2",
                "ACK:X:junk,RETN=0",
                "ACK:<?>:RETN=0",
                "X:RETN=0"
            })
    void flagsOtherDamageAndKeepsRetn(String text) {
        assertThat(MmlParser.parseMessage(text))
                .extracting(Message::retn, Message::understood)
                .containsExactly(0, false);
    }

    @Test
    void takesNeitherValueOfADoubledParameter() {
        Message ack = MmlParser.parseMessage("ACK:X:RETN=0,BALANCE=1,OTHER=2,BALANCE=3");

        assertThat(ack.params()).containsOnlyKeys("OTHER");
        assertThat(ack.understood()).isFalse();
    }

    @Test
    void aNotifyNeedsNoRetn() {
        String text = "NOTIFY:WARN PPS BALANCE:MSISDN=\"139\"";

        assertThat(MmlParser.parseMessage(text))
                .isEqualTo(new Message(
                        Kind.NOTIFY, "WARN PPS BALANCE", null, null, Map.of("MSISDN", "139"), List.of(), text, true));
    }

    @Test
    void theSecondByteOfAGbkCharacterIsNoDelimiter() {
        Charset gbk = Charset.forName("GBK");
        assertThat("錦亅乣".getBytes(gbk)).contains('\\', '|', '`');

        Message ack = MmlParser.parseMessage("ACK:X:RETN=0,DESC=\"錦\",ATTR=A&B,RESULT=\"亅|乣|\"");

        assertThat(ack.desc()).isEqualTo("錦");
        assertThat(ack.rows()).containsExactly(Map.of("A", "亅", "B", "乣"));
    }
}
