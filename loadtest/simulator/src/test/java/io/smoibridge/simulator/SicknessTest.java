package io.smoibridge.simulator;

import static io.smoibridge.simulator.Line.QUERY;
import static io.smoibridge.simulator.Line.SESSION;
import static io.smoibridge.simulator.Line.TOP_UP;
import static io.smoibridge.simulator.Line.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.EOFException;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The narrow and the sick SMP, each switched on by its command-line text. */
class SicknessTest extends LoggedInLine {
    @ParameterizedTest
    @CsvSource({"session-closed, 27, 0, 27", "forgetful, 41, 0, 41", "busy, 23, 0, 23", "unlisted-code, 42, 1, 0"})
    void aSickSmpAnswersWithItsCodeAndStillTakesLogins(String sickness, int toWrite, int executed, int toRead)
            throws IOException {
        faults.apply("sick " + sickness);

        assertThat(line.ask(TOP_UP).retn()).isEqualTo(toWrite);
        assertThat(line.ask(QUERY).retn()).isEqualTo(toRead);
        assertThat(smp.journal().changes()).isEqualTo(executed);
        assertThat(line.logIn(SESSION + 1, "demo", "demo")).isZero();
    }

    @Test
    void aMuteSmpAnswersAgainOnceItHasRecovered() throws IOException {
        faults.apply("sick mute");
        line.send(TOP_UP);
        until(() -> smp.journal().changes() == 1);

        faults.apply("recover");

        assertThat(line.ask(QUERY).command()).isEqualTo("DISP PPS ACNTINFO");
    }

    @Test
    void theLinkClosesAtACommand() {
        faults.apply("sick link-closed");

        assertThatThrownBy(() -> line.ask(QUERY)).isInstanceOf(EOFException.class);
    }

    @Test
    void aLoginPassesTheQueueAndANewRateHoldsForThoseThatWait() throws IOException {
        faults.apply("narrow 1");
        for (int i = 0; i < 200; i++) {
            line.send(TOP_UP);
        }
        until(() -> faults.queuedCommands() > 100);
        try (Line other = new Line(smp)) {
            assertThat(other.logIn(SESSION + 1, "demo", "demo")).isZero();
        }
        assertThat(faults.queuedCommands()).isGreaterThan(100);

        faults.apply("narrow 5000");

        until(() -> smp.journal().changes() == 200);
    }

    @ParameterizedTest
    @CsvSource({"sick flu, unlisted-code", "narrow, a second", "narrow 0, from 1"})
    void aWrongLineSaysWhatItNeeds(String text, String advice) {
        assertThatThrownBy(() -> faults.apply(text)).hasMessageContaining(advice);
    }
}
