package io.smoibridge.service.config;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GuardSettingsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            refuse: [{reason: Oops}]                                       | give a key, an id, a command or a time
            refuse: [{key: "${UNSET:}", command: "MODI *"}]                | refuse[1].key: is empty
            refuse: [{kye: "139"}]                                         | did you mean key?
            refuse: [{id: a, until: 2026-03-01T12:00}]                     | a time with its offset
            refuse: [{since: 2026-03-02T00:00Z, until: 2026-03-01T00:00Z}] | later than since
            refuse: {key: "139"}                                           | is out of place
            refuse: ["139"]                                                | give settings as
            refuse: [{key: 139 140}]                                       | without blanks or quotes
            caps: [{command: DISP PPS ACNTINFO, key-writes: 1}]            | is no write
            caps: [{command: MODI PPS BALANCE}]                            | give each, key-writes
            caps: [{command: MODI PPS BALANCE, each: 0}]                   | above 0
            caps: [{command: MODI PPS BALANCE, each: "${UNSET:}"}]         | each: is empty
            caps: [{command: MODI PPS BALANCE, amount: SUM, key-sum: 5}]   | holds the amount
            caps: [{command: MODI PPS BALANCE, each: 5}, {command: modi pps balance, each: 6}] | two caps
            """)
    void aGuardThatWouldNotDoWhatItSeemsToIsRefused(String route, String problem) {
        assertThat(ConfigFiles.problems(ConfigFiles.MINIMAL + "routes: [{" + route + "}]"))
                .anyMatch(text -> text.contains(problem));
    }

    @ParameterizedTest
    @ValueSource(strings = {"refuse: []", "refuse: ", "caps: []"})
    void theLastGuardMayBeTakenOut(String route) {
        Route read = ConfigFiles.parse(ConfigFiles.MINIMAL + "routes: [{" + route + "}]")
                .rules()
                .routes()
                .get(0);

        assertThat(read.refuse()).isEmpty();
        assertThat(read.caps()).isEmpty();
    }
}
