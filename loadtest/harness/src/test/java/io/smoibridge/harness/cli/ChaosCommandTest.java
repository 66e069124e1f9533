package io.smoibridge.harness.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChaosCommandTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            chaos --brokers 2                                     | --brokers must be 1 or 3
            chaos --only kill-leader                              | kill-leader needs --brokers 3
            chaos --only fail-over --brokers 3                    | fail-over needs one broker
            chaos --partitioners murmur3                          | give one of [java, crc32
            chaos --kafka-version ../3.9.1                        | --kafka-version must be 3.9.0 or later
            chaos --kafka-version 3.9.1 --group-protocol consumer | needs Kafka 4
            upgrade --instances 1                                 | --instances must be from 2
            upgrade --from no/such/folder                         | holds bin/smoi-bridge
            upgrade --from 0.9.0                                  | one of [1.0.0, 1.1.0]
            """)
    void aMistakeIsNamedBeforeAnythingStarts(String arguments, String complaint) {
        StringWriter said = new StringWriter();

        assertThat(Main.commandLine().setErr(new PrintWriter(said, true)).execute(arguments.split(" ")))
                .isEqualTo(2);
        assertThat(said.toString()).contains(complaint);
    }
}
