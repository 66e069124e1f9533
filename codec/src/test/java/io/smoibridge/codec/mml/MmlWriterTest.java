package io.smoibridge.codec.mml;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import java.nio.charset.Charset;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MmlWriterTest {
    private final MmlWriter quoting = new MmlWriter(UTF_8, true);
    private final MmlWriter bare = new MmlWriter(UTF_8, false);

    @Test
    void writesEveryKindOfValueInOrder() {
        Map<String, Value> params = new LinkedHashMap<>();
        params.put("note", Value.text("say \"hi\", a=b; C:\\dir"));
        params.put("Amount", Value.number(-5));
        params.put("MASK", new Value.Bare("H'1F"));
        Value segment = new Value.Range(new Value.Bare("N'010"), new Value.Bare("N'019"));
        params.put("WHO", new Value.ValueList(List.of(segment, Value.text("7"))));

        assertThat(quoting.write(new Command(" modi\tpps   x ", params)))
                .asString(UTF_8)
                .isEqualTo(
                        "MODI PPS X:NOTE=\"say \\\"hi\\\", a=b; C:\\dir\",AMOUNT=-5,MASK=H'1F,WHO=N'010&&N'019&\"7\"");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '~',
            value = {"0139|0139", "order-7|order-7", "two words|\"two words\"", "N'12|\"N'12\"", "~~|\"\""})
    void withQuotingOffOnlyAWordGoesBare(String text, String written) {
        assertThat(bare.write(note(text))).asString(UTF_8).isEqualTo("SET:NOTE=" + written);
    }

    @ParameterizedTest
    @ValueSource(strings = {"x,INCRMENT=9", "x;LOGOUT", "1&2", "a=b", "a\"b"})
    void withQuotingOffADelimiterIsRefused(String text) {
        assertRefused(bare, text, "quote-strings is off");
    }

    @ParameterizedTest
    @CsvSource({
        "UTF-8, hush\\, backslash",
        "UTF-8, hush\\\"x, backslash",
        "GBK, hush錦, backslash",
        "GBK, hush錦\"x, backslash",
        "Big5, hush功, backslash",
        "Shift_JIS, hush表, backslash",
        "Shift_JIS, hush¥x, cannot write",
        "GBK, hush😀, cannot write",
        "US-ASCII, hushé, cannot write"
    })
    void refusesWhatTheCharsetWouldTurnIntoSomethingElse(String charset, String text, String cause) {
        assertRefused(new MmlWriter(Charset.forName(charset), true), text, cause);
    }

    @Test
    void writesACharacterThatEndsInABackslashByteWhereNoQuoteFollows() {
        Charset gbk = Charset.forName("GBK");

        assertThat(new MmlWriter(gbk, true).write(note("錦江"))).asString(gbk).isEqualTo("SET:NOTE=\"錦江\"");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, '\t', '\n', '\r', 0x1B, 0x7F, 0x85, 0x2028})
    void refusesControlCharacters(int c) {
        assertRefused(quoting, "hush" + (char) c + "x", "control character");
    }

    @ParameterizedTest
    @ValueSource(ints = {0xD83D, 0xDE00})
    void refusesHalfASurrogatePair(int c) {
        assertRefused(quoting, "hush" + (char) c, "cannot write");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-16", "UTF-16LE", "UTF-32", "IBM037", "ISO-2022-JP", "ISO-2022-KR", "ISO-2022-CN"})
    void refusesACharsetThatIsNotAsciiCompatible(String charset) {
        assertThatExceptionOfType(MmlException.class)
                .isThrownBy(() -> new MmlWriter(Charset.forName(charset), true))
                .withMessageContaining(charset);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "A B C D", "NINELONGS", "A:B=1", "A;LOGOUT", "ACK", "notify", "1ST", "ſET"})
    void refusesACommandNameThatIsNotUpToThreeWords(String name) {
        assertThatExceptionOfType(MmlException.class).isThrownBy(() -> quoting.write(new Command(name, Map.of())));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "A=1,B", "A B", "A\nB", "SEVENTEEN_LETTERS", "9A", "mſıSDN"})
    void refusesAParameterNameThatIsNoIdentifier(String name) {
        assertThatExceptionOfType(MmlException.class)
                .isThrownBy(() -> quoting.write(new Command("SET", Map.of(name, Value.number(1)))))
                .withMessageNotContaining("\n");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "1,B=2", "a b", "+5", "B'12", "H'", "D'-", "N'-1", "N'１", "X'1", "a\"", "1&2"})
    void aBareValueMustBeANumberOrAWord(String text) {
        assertThatExceptionOfType(MmlException.class).isThrownBy(() -> new Value.Bare(text));
    }

    @Test
    void refusesAnEmptyOrNestedList() {
        Value empty = new Value.ValueList(List.of());
        for (Value value : List.of(empty, new Value.ValueList(List.of(empty)), new Value.Range(empty, empty))) {
            assertThatExceptionOfType(MmlException.class)
                    .isThrownBy(() -> quoting.write(new Command("SET", Map.of("WHO", value))))
                    .withMessageContaining("WHO");
        }
    }

    private static void assertRefused(MmlWriter writer, String text, String cause) {
        assertThatExceptionOfType(MmlException.class)
                .isThrownBy(() -> writer.write(note(text)))
                .withMessageContainingAll("NOTE", cause)
                .withMessageNotContaining("hush");
    }

    private static Command note(String text) {
        return new Command("SET", Map.of("NOTE", Value.text(text)));
    }
}
