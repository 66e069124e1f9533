package io.smoibridge.service.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FindArgumentsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            find                                 | Give an ID, or --key
            find --key=                          | Give an ID, or --key
            find order-1 --since yesterday       | give a time with its offset
            find --key 1 --since 1h --until 2h   | --since must be earlier
            status --max-age 5                   | such as 90s
            """)
    void aWrongCallSaysWhatToDo(String args, String mend) {
        Outcome outcome = Outcome.of(args.split(" ", -1));

        assertThat(outcome.exitCode()).isEqualTo(2);
        assertThat(outcome.err()).contains(mend);
    }
}
