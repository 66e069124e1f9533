package io.smoibridge.service.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DoubtsArgumentsTest {
    private static final String RECONCILE = "reconcile log.csv --command X --time-column T --zone UTC ";
    private static final String BY_ID = RECONCILE + "--match requestId=R --only-successes ";

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "list --json --csv | only one of",
                "list --state closed | --state is open",
                "list --since 2026-03-01T14:00 | with its offset",
                "list --since 1h --until 2h | earlier than --until",
                "resolve a | ID and a VERDICT",
                "resolve a applied --file f.csv | With --file",
                RECONCILE + "--match MSISDN=N --only-successes | could come from another system",
                RECONCILE + "--match MSISDN=N --unique COMMENT --only-successes | --match COMMENT=COLUMN",
                RECONCILE + "--match requestId=R | --result-column with --succeeded",
                RECONCILE + "--match requestId=R --result-column C --succeeded ok --failed OK | in both",
                BY_ID + "--time-format bbb | --time-format is not",
                BY_ID + "--longest-delay 0s | at least 1m",
                BY_ID + "--complete-from 2020-01-01T00:00Z | Give both",
                BY_ID + "--complete-from 2020-01-01T00:00Z --complete-to 2999-01-01T00:00Z | in the future"
            })
    void argumentsThatLeaveRoomForAGuessAreRefused(String arguments, String mend) {
        StringWriter err = new StringWriter();
        int exitCode = Main.run(
                new PrintWriter(new StringWriter()), new PrintWriter(err), ("doubts " + arguments).split(" ", -1));

        assertThat(err.toString()).contains(mend);
        assertThat(exitCode).isEqualTo(ExitCode.USAGE);
    }
}
