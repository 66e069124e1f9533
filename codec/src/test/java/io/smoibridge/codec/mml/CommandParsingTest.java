package io.smoibridge.codec.mml;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.entry;

import java.util.List;
import java.util.Map;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CommandParsingTest {
    @Test
    void readsAnyCaseAndBlanksAroundEverySeparator() {
        Command command =
                MmlParser.parseCommand(" List    pps     OVERDUE : who = 5 & & 9 & N'012 , At = \"12:25:01\" ; ");

        assertThat(command.name()).isEqualTo("LIST PPS OVERDUE");
        Value range = new Value.Range(Value.number(5), Value.number(9));
        assertThat(command.params())
                .containsExactly(
                        entry("WHO", new Value.ValueList(List.of(range, new Value.Bare("N'012")))),
                        entry("AT", Value.text("12:25:01")));
    }

    @ParameterizedTest
    @ValueSource(strings = {"LOGOUT", "LOGOUT:", "logout :;"})
    void readsACommandWithoutParameters(String text) {
        assertThat(MmlParser.parseCommand(text)).isEqualTo(new Command("LOGOUT", Map.of()));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
                    SET PSWD=hush            | one to three words
                    ACK:SET:A=1              | one to three words
                    SET:A=1;SET:PSWD=hush    | only one command
                    SET:PSWD=hush,pswd=hush  | PSWD is given twice
                    SET:PSWD=hush hush       | expected a comma
                    SET:PSWD=a,hush          | at character 12: expected NAME=value
                    SET:A=1,                 | expected NAME=value
                    SET:PSWD="hush           | PSWD has no closing quote
                    SET:PSWD="hush\\"        | PSWD has no closing quote
                    SET:PSWD="hu\tsh"        | PSWD holds a control character
                    SET:A=+5                 | without a plus sign
                    SET:A=,B=1               | A needs
                    SET:A=H'hush             | A needs
                    SET:A=1&                 | A needs
                    SET:A=1&&2&&3            | more than two ends
                    """)
    void refusesBrokenGrammarWithoutShowingAValue(String text, String cause) {
        assertThatExceptionOfType(MmlException.class)
                .isThrownBy(() -> MmlParser.parseCommand(text))
                .withMessageContaining(cause)
                .withMessageNotContainingAny("hush", "HUSH");
    }

    @Test
    void parametersThatDifferOnlyInCaseAreRefused() {
        assertThatExceptionOfType(MmlException.class)
                .isThrownBy(() -> new Command("SET", Map.of("a", Value.number(1), "A", Value.number(2))));
    }

    @Property(seed = "5", tries = 300, edgeCases = EdgeCasesMode.NONE)
    void aCommandSurvivesARoundTrip(@ForAll("commands") Command command) {
        Command read = MmlParser.parseCommand(new String(new MmlWriter(UTF_8, true).write(command), UTF_8));

        assertThat(read.name()).isEqualTo(command.name());
        assertThat(read.params()).containsExactlyEntriesOf(command.params());
    }

    @Provide
    Arbitrary<Command> commands() {
        Arbitrary<String> words =
                Arbitraries.strings().withCharRange('P', 'Z').ofMinLength(1).ofMaxLength(8);
        Arbitrary<Value> singles = Arbitraries.oneOf(
                Arbitraries.longs().map(Value::number),
                Arbitraries.of("B'101", "O'17", "D'-9", "H'fF", "N'007", "NO7/a_b")
                        .map(Value.Bare::new),
                Arbitraries.strings().withChars("a \",;:=&|'余").ofMaxLength(8).map(Value::text));
        Arbitrary<Value> items =
                Arbitraries.oneOf(singles, Combinators.combine(singles, singles).as(Value.Range::new));
        Arbitrary<Value> values =
                Arbitraries.oneOf(items, items.list().ofMinSize(2).ofMaxSize(4).map(Value.ValueList::new));
        return Combinators.combine(
                        words.list().ofMinSize(1).ofMaxSize(3),
                        Arbitraries.maps(words, values).ofMaxSize(4))
                .as((name, params) -> new Command(String.join(" ", name), params));
    }
}
