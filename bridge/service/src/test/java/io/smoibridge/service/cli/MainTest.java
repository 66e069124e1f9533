package io.smoibridge.service.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MainTest {
    @ParameterizedTest
    @ValueSource(strings = {"", "run ", "check ", "send ", "commands ", "doubts ", "doubts list ", "doubts resolve "})
    void everyCommandHasHelpAndAVersion(String command) {
        Outcome help = Outcome.of((command + "--help").split(" ", -1));
        Outcome version = Outcome.of((command + "--version").split(" ", -1));

        assertThat(help.exitCode()).isZero();
        assertThat(help.out()).startsWith("Usage: smoi-bridge " + command);
        assertThat(version.exitCode()).isZero();
        assertThat(version.out()).startsWith("smoi-bridge ");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            chek                          | smoi-bridge check
            doubts                        | resolve
            run --config no-such.yaml     | no-such.yaml: there is no such file
            doubts resolve order-1 maybe  | either applied or not-applied
            send --direct --id a DISP     | no protection against repeats
            commands MODI PPS BALANSE     | Did you mean MODI PPS BALANCE?
            """)
    void aWrongCallSaysWhatToDo(String args, String mend) {
        Outcome outcome = Outcome.of(args.split(" ", -1));

        assertThat(outcome.exitCode()).isEqualTo(2);
        assertThat(outcome.err()).contains(mend).doesNotContain("Exception");
    }

    @Test
    void aFileCannotSteerTheTerminalThroughAnError(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("bridge.yaml"), "\"\\e[2J\\nok\": 1");

        Outcome outcome = Outcome.of("check", "--config", file.toString());

        assertThat(outcome.err()).contains("\\u001b[2J\\nok: no such setting").doesNotContain("\u001b");
    }

    @Test
    void commandsShowsTheCatalogueAndEachCommandsRules() {
        assertThat(Outcome.of("commands").out())
                .containsPattern("DISP PPS ACNTINFO +read")
                .doesNotContain("unconfirmed");
        assertThat(Outcome.of("commands", "chgtrig chrg acnt").out())
                .containsPattern("CARDPIN +optional, secret")
                .contains("CHRGTYPE");
    }
}
