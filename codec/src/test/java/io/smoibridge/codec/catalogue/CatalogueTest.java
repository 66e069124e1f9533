package io.smoibridge.codec.catalogue;

import static io.smoibridge.codec.catalogue.RetnMeaning.Effect.NOT_EXECUTED;
import static io.smoibridge.codec.catalogue.RetnMeaning.Effect.REFUSED;
import static io.smoibridge.codec.catalogue.RetnMeaning.Effect.UNCERTAIN;
import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import io.smoibridge.codec.mml.Value;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CatalogueTest {
    private final Catalogue confirmed = Catalogue.confirmed();

    @Test
    void assumedCommandsAreMarkedAndAbsentUntilAskedFor() {
        assertThat(confirmed.commands()).hasSize(6).allMatch(CommandSpec::confirmed);
        assertThat(confirmed.with("unconfirmed").commands())
                .filteredOn(command -> confirmed.find(command.name()) == null)
                .hasSize(14)
                .noneMatch(CommandSpec::confirmed)
                .allMatch(command -> command.service().equals("PPS"));
    }

    @Test
    void onlyQueriesAreReadOnly() {
        assertThat(confirmed.with("unconfirmed").commands())
                .filteredOn(CommandSpec::readOnly)
                .extracting(CommandSpec::name)
                .containsExactly("DISP PPS ACNTINFO", "QUERY CHRG CARDSTAT", "LIST PPS OVERDUE", "DISP PPS FNTELNO");
    }

    @Test
    void theHeaderServiceIsTheSecondWordUnlessTheEntrySaysOtherwise() {
        assertThat(confirmed.find("CHGTRIG CHRG ACNT").service()).isEqualTo("CHRG");
        assertThat(confirmed.find("QUERY CHRG CARDSTAT").service()).isEqualTo("PPS");
    }

    @Test
    void anOverrideReplacesTheCommandButCannotRevealASecret() {
        Catalogue site = confirmed.with("site", "commands: {chgtrig  chrg acnt: {params: {cardpin: {type: text}}}}");

        assertThat(site.find("CHGTRIG CHRG ACNT").params())
                .extracting(ParamSpec::name)
                .containsExactly("CARDPIN");
        assertThat(site.secrets().mask("X:CARDPIN=1")).isEqualTo("X:CARDPIN=***");
        assertThat(confirmed.find("CHGTRIG CHRG ACNT").params()).hasSize(7);
    }

    @ParameterizedTest
    @ValueSource(strings = {"{max: 10000}", "{type: integer, max: 10000}"})
    void anEntryOfLimitsAloneNarrowsThoseParametersAndKeepsTheRest(String limit) {
        CommandSpec topUp = confirmed
                .with("unconfirmed-log")
                .with("site", "commands: {MODI PPS BALANCE: {params: {incrment: " + limit + "}}}")
                .find("MODI PPS BALANCE");

        assertThat(topUp.bind(topUp("10000")).params()).containsOnlyKeys("MSISDN", "INCRMENT");
        assertThatExceptionOfType(InvalidCommandException.class)
                .isThrownBy(() -> topUp.bind(topUp("10001")))
                .withMessageContaining("at most 10000");
        assertThat(topUp.params()).extracting(ParamSpec::required).containsExactly(true, true, false);
        assertThat(topUp.confirmed()).isTrue();
    }

    @Test
    void limitsNeverWidenAndLeaveRulesAndChoicesInForce() {
        Catalogue site = confirmed.with("site", """
                commands:
                  CHGTRIG CHRG ACNT: {params: {VALUE: {min: -5, max: 500}}}
                  MODI PPS VALIDITY: {params: {FLAG: {max: 0}}, sent-as: {name: MOD VAL}}
                """);

        assertThat(site.find("CHGTRIG CHRG ACNT").params().get(3).accepts()).isEqualTo("a whole number, 0 to 500");
        assertThat(site.find("CHGTRIG CHRG ACNT").rules()).hasSize(2);
        assertThat(site.find("MODI PPS VALIDITY").params().get(2).accepts()).isEqualTo("one of 0");
    }

    private static Map<String, Value> topUp(String amount) {
        return Map.of("MSISDN", Value.text("13900000001"), "INCRMENT", Value.text(amount));
    }

    @Test
    void aClosedSessionLeavesACommandInDoubtAndAnUnlistedCodeIsARefusal() {
        for (int code : new int[] {27, 36}) {
            assertThat(confirmed.meaning("CHRG", code))
                    .extracting(RetnMeaning::effect, RetnMeaning::endsSession)
                    .containsExactly(UNCERTAIN, true);
        }
        assertThat(confirmed.meaning("PPS", 4711))
                .extracting(RetnMeaning::effect, RetnMeaning::endsSession)
                .containsExactly(REFUSED, false);
    }

    @Test
    void aReturnCodeKeepsWhatItsOverrideLeavesOut() {
        Catalogue site = confirmed.with("site", """
                retn:
                  - {code: 27, service: chrg, effect: not-executed}
                  - {code: 27, text: Gone}
                  - {code: 41, ends-session: true}
                """);

        assertThat(site.meaning("PPS", 27)).isEqualTo(new RetnMeaning("Gone", UNCERTAIN, true));
        assertThat(site.meaning("CHRG", 27)).isEqualTo(new RetnMeaning("Gone", NOT_EXECUTED, true));
        assertThat(site.meaning("PPS", 41).effect()).isEqualTo(UNCERTAIN);
    }

    @Test
    void scalarsStayAsTheyWereTyped() {
        Catalogue site = confirmed.with("site", """
                commands:
                  ON:
                    service: 007
                    params:
                      NO: {type: text, values: [no, 010, 1.00, null, 12:30:00]}
                retn:
                  - {code: 0100, text: off}
                """);

        assertThat(site.find("ON").service()).isEqualTo("007");
        assertThat(site.find("ON").params().get(0).accepts()).isEqualTo("one of no, 010, 1.00, null, 12:30:00");
        assertThat(site.meaning("PPS", 100).text()).isEqualTo("off");
    }

    @Test
    void readsAFileAsWindowsSavesIt(@TempDir Path folder) throws IOException {
        Path file =
                Files.writeString(folder.resolve("site.yaml"), "commands:\r\n  SHOW:\r\n    summary: 余额\r\n", UTF_16);

        assertThat(confirmed.with(file.toString()).find("SHOW").summary()).isEqualTo("余额");
    }

    @Test
    void refusesAnEmptyFile() {
        assertThatExceptionOfType(CatalogueException.class)
                .isThrownBy(() -> confirmed.with("site.yaml", ""))
                .withMessageContaining("neither commands nor retn");
    }

    @Test
    void namesAFileThatIsMissing() {
        assertThatExceptionOfType(CatalogueException.class)
                .isThrownBy(() -> confirmed.with("absent.yaml"))
                .withMessage("absent.yaml: there is no such file");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
                    comands: {}                                                  | key 'comands'; did you mean commands?
                    commands: {A: {readonly: true}}                              | did you mean read-only?
                    commands: {A: {read-only: maybe}}                            | read-only must be true or false
                    commands: [A]                                                | commands must hold lines of the form
                    commands: {A: {}, A: {}}                                     | A is given twice
                    commands: {A B: {}, a  b: {}}                                | A B is given twice
                    commands: {Login: {}}                                        | LOGIN cannot be requested or catalogued
                    commands: {LOGOUT SRVM: {}}                                  | LOGOUT cannot be requested or catalogued
                    commands: {A B C D: {}}                                      | is not a command name
                    commands: {A: {service: NINELONGS}}                          | service must be 1 to 8
                    commands: {A: {params: {P=Q: {type: text}}}}                 | is not a parameter name
                    commands: {A: {params: {P: {required: true}}}}               | type is missing
                    commands: {A: {params: {P: {type: intger}}}}                 | did you mean integer?
                    commands: {A: {params: {P: {type: text, secert: true}}}}     | did you mean secret?
                    commands: {A: {params: {P: {type: text, max: 5}}}}           | max is for the type integer
                    commands: {A: {params: {P: {type: integer, max: 1.5}}}}      | max has a fraction
                    commands: {A: {params: {P: {type: integer, min: 2, max: 1}}}} | no value fits
                    commands: {A: {params: {P: {type: integer, values: [x]}}}}   | give a whole number
                    commands: {A: {params: {P: {type: text, range: true}}}}      | range is for integers and digits
                    commands: {A: {params: {P: {type: text, max-values: 2}}}}    | max-values needs list
                    commands: {A: {rules: [{require: P}]}}                       | either when or unless
                    commands: {A: {params: {PIN: {type: text}}, rules: [{when: {PN: 1}}]}}  | did you mean PIN?
                    commands: {A: {params: {P: {type: text}}, rules: [{when: {P: 1}}]}}     | add require or forbid
                    commands: {MODI PPS BALANCE: {params: {INCREMENT: {max: 5}}}} | did you mean INCRMENT?
                    commands: {MODI PPS BALANCE: {params: {MSISDN: {max: 5}}}}   | max is for the type integer
                    commands: {MODI PPS VALIDITY: {params: {FLAG: {min: 2}}}}    | no value fits
                    retn: [{code: 0, effect: uncertain}]                         | code 0 always means success
                    retn: [{code: 7}, {code: 007}]                               | code 7 is given twice
                    retn: [{code: 4294967323}]                                   | too large
                    retn: [{code: 7, effect: notexecuted}]                       | did you mean not-executed?
                    retn: {code: 7]                                              | not valid YAML
                    """)
    void refusesAMistakeWithItsFileLineAndMend(String yaml, String message) {
        assertThatExceptionOfType(CatalogueException.class)
                .isThrownBy(() -> confirmed.with("site.yaml", "# ours\n\n" + yaml))
                .withMessageStartingWith("site.yaml, line 3: ")
                .withMessageContaining(message);
    }
}
