package io.smoibridge.codec.mml;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.Charset;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.statistics.Statistics;
import net.jqwik.api.statistics.StatisticsReport;

@StatisticsReport(onFailureOnly = true)
class NoInjectionTest {
    @Property(seed = "3", tries = 6000)
    void anyTextIsRefusedOrReadBackUnchangedAsExactlyOneValue(
            @ForAll("texts") String text, @ForAll("charsets") Charset charset, @ForAll boolean quoting) {
        byte[] written = writeOrNull(new MmlWriter(charset, quoting), "SET", "NOTE", text);
        Statistics.collect(written != null);
        Statistics.coverage(seen -> seen.check(true).percentage(share -> share > 20));
        if (written == null) {
            return;
        }

        Command decoded = MmlParser.parseCommand(new String(written, charset));
        assertThat(decoded.params()).containsOnlyKeys("BEFORE", "NOTE", "AFTER");
        Value note = decoded.params().get("NOTE");
        assertThat(note instanceof Value.Bare bare && !quoting ? Value.text(bare.text()) : note)
                .isEqualTo(Value.text(text));

        // A server may scan the bytes without decoding them, and one that wants no quotes may ignore them.
        String undecoded = new String(written, ISO_8859_1);
        String outsideStrings = quoting ? undecoded.replaceAll("\"(\\\\.|[^\"\\\\])*+\"", "v") : undecoded;
        assertThat(outsideStrings).matches("(?s)SET:BEFORE=[^,;=&]+,NOTE=[^,;=&]+,AFTER=[^,;=&]+");
    }

    @Property(seed = "4", tries = 1000)
    void anyNameIsRefusedOrReadBackAsExactlyOneName(@ForAll("names") String name, @ForAll boolean ofCommand) {
        String command = ofCommand ? name : "SET";
        String param = ofCommand ? "NOTE" : name;
        byte[] written = writeOrNull(new MmlWriter(ISO_8859_1, true), command, param, "v");
        Statistics.collect(written != null);
        Statistics.coverage(seen -> seen.check(true).percentage(share -> share > 10));

        if (written != null) {
            assertThat(MmlParser.parseCommand(new String(written, ISO_8859_1))).isEqualTo(command(command, param, "v"));
        }
    }

    @Provide
    Arbitrary<String> texts() {
        Arbitrary<String> traps = Arbitraries.of(
                "\"", "\\", ",", "=", ";", "&", "|", "'", " ", "\n", ",X=1", "N'1", "錦", "功", "表", "¥", "＂", "亅", "😀");
        Arbitrary<String> any = Arbitraries.integers().between(0, 0xFFFF).map(c -> String.valueOf((char) (int) c));
        Arbitrary<String> words = Arbitraries.strings().alpha().numeric().ofMaxLength(4);
        return Arbitraries.oneOf(traps, traps, any, words, words)
                .list()
                .ofMaxSize(5)
                .map(pieces -> String.join("", pieces));
    }

    @Provide
    Arbitrary<String> names() {
        return Arbitraries.strings().withChars("abcDEF_1 :=,;\"ſ").ofMaxLength(5);
    }

    @Provide
    Arbitrary<Charset> charsets() {
        return Arbitraries.of(
                        List.of("UTF-8", "GBK", "GB2312", "GB18030", "Big5", "Shift_JIS", "x-Johab", "ISO-8859-1"))
                .map(Charset::forName);
    }

    private static byte[] writeOrNull(MmlWriter writer, String command, String param, String text) {
        try {
            return writer.write(command(command, param, text));
        } catch (MmlException refused) {
            return null;
        }
    }

    private static Command command(String name, String param, String text) {
        Map<String, Value> params = new LinkedHashMap<>();
        params.put("BEFORE", Value.text("b"));
        params.put(param, Value.text(text));
        params.put("AFTER", Value.text("a"));
        return new Command(name, params);
    }
}
