package io.smoibridge.simulator;

import static io.smoibridge.simulator.Line.QUERY;
import static io.smoibridge.simulator.Line.TOP_UP;
import static io.smoibridge.simulator.Line.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.smoibridge.codec.frame.SessionControl;
import io.smoibridge.simulator.prepaid.Retn;
import java.io.EOFException;
import java.io.IOException;
import java.net.ConnectException;
import java.time.Duration;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each fault is switched on by its command-line text. */
class FaultsTest extends LoggedInLine {
    @ParameterizedTest
    @CsvSource({"drop-ack next 1, 1", "late-ack 10m next 1, 1", "delay-execution 10m next 1, 0"})
    void theNextCommandIsAnsweredFirst(String fault, int executed) throws IOException {
        faults.apply(fault);
        line.send(TOP_UP);

        assertThat(line.ask(QUERY).command()).isEqualTo("DISP PPS ACNTINFO");
        assertThat(smp.journal().changes()).isEqualTo(executed);
    }

    @ParameterizedTest
    @CsvSource({
        "late-ack 30ms, 0, 1",
        "delay-execution 30ms, 0, 1",
        "refuse 90, 90, 0",
        "execute-and-answer 90, 90, 1",
        "garble-ack, , 1",
        "refuse 90 0, 0, 1"
    })
    void theAckAndTheJournalDifferAsTheFaultSays(String fault, Integer retn, int executed) throws IOException {
        faults.apply(fault);

        assertThat(line.ask(TOP_UP).retn()).isEqualTo(retn);
        assertThat(smp.journal().changes()).isEqualTo(executed);
    }

    @ParameterizedTest
    @CsvSource({"close-link, EOFException", "corrupt-frame, CorruptFrameException"})
    void theCommandRunsAndItsAckCannotBeRead(String fault, String failure) {
        faults.apply(fault);

        assertThatThrownBy(() -> line.ask(TOP_UP))
                .extracting(error -> error.getClass().getSimpleName())
                .isEqualTo(failure);
        assertThat(smp.journal().changes()).isOne();
    }

    @Test
    void aDoubledAckComesTwiceForOneExecution() throws IOException {
        faults.apply("double-ack");
        line.send(TOP_UP);

        assertThat(line.readFrame()).isEqualTo(line.readFrame());
        assertThat(smp.journal().changes()).isOne();
    }

    @Test
    void aProbabilityStrikesItsShareUntilCleared() throws IOException {
        faults.apply("refuse 90 0.25");
        for (int i = 0; i < 200; i++) {
            line.ask(QUERY);
        }
        long refused = smp.stats().refused();
        faults.apply("refuse 90");
        faults.apply("clear");

        assertThat(refused).isBetween(30L, 70L);
        assertThat(line.ask(QUERY).retn()).isZero();
    }

    @Test
    void heldAcksWaitWhileTheirCommandsRun() throws IOException {
        faults.apply("hold-acks");
        line.send(TOP_UP);
        until(() -> faults.heldAcks() == 1);
        assertThat(smp.journal().changes()).isOne();
        assertThat(line.logIn(8, "demo", "wrong")).isEqualTo(Retn.BAD_LOGIN.code());

        faults.apply("release-acks");

        assertThat(line.read().retn()).isZero();
    }

    @Test
    void silenceStopsOpenConnectionsAndSparesNewOnes() throws IOException {
        faults.apply("silence");
        line.send(TOP_UP);
        try (Line fresh = new Line(smp)) {
            assertThat(fresh.logIn(8, "demo", "demo")).isZero();
        }
        assertThat(smp.journal().size()).isZero();

        faults.apply("end-silence");

        assertThat(line.read().retn()).isZero();
    }

    @Test
    void aFreezeStopsNewConnectionsTooForItsTime() throws IOException {
        long start = System.nanoTime();
        faults.apply("freeze 100ms");

        try (Line fresh = new Line(smp)) {
            assertThat(fresh.logIn(8, "demo", "demo")).isZero();
        }
        assertThat(Duration.ofNanos(System.nanoTime() - start)).isGreaterThanOrEqualTo(Duration.ofMillis(100));
    }

    @Test
    void lostSessionsGoWithoutAWord() throws IOException {
        faults.apply("lose-sessions");

        assertThat(line.ask(TOP_UP).retn()).isEqualTo(Retn.NO_SESSION.code());
        assertThat(smp.journal().changes()).isZero();
    }

    @Test
    void endedSessionsAreToldSo() throws IOException {
        faults.apply("end-sessions");

        assertThat(line.readFrame().sessionControl()).isEqualTo(SessionControl.DLGEND);
        assertThat(smp.stats().sessions()).isZero();
    }

    @Test
    void loginsAreRefusedUntilTheyAreAcceptedAgain() throws IOException {
        faults.apply("refuse-logins");
        assertThat(line.logIn(8, "demo", "demo")).isEqualTo(Retn.BUSY.code());

        faults.apply("accept-logins");
        assertThat(line.logIn(8, "demo", "demo")).isZero();
    }

    @ParameterizedTest
    @ValueSource(strings = {"close-links", "restart"})
    void connectionsCloseAndAccountsAreKept(String fault) throws IOException {
        line.ask(TOP_UP);

        faults.apply(fault);

        assertThatThrownBy(line::read).isInstanceOf(EOFException.class);
        try (Line fresh = new Line(smp)) {
            assertThat(fresh.logIn(8, "demo", "demo")).isZero();
        }
        assertThat(smp.subscriber(Simulator.msisdn(1)).orElseThrow().balance())
                .isEqualTo(Simulator.openingBalance(1) + 5);
    }

    @ParameterizedTest
    @ValueSource(strings = {"stop-listening", "restart 10m"})
    void thePortIsClosedUntilItListensAgain(String fault) throws IOException {
        faults.apply(fault);
        assertThatThrownBy(() -> new Line(smp)).isInstanceOf(ConnectException.class);

        faults.apply("listen");
        try (Line fresh = new Line(smp)) {
            assertThat(fresh.logIn(8, "demo", "demo")).isZero();
        }
    }

    @RepeatedTest(20)
    void closingABusySimulatorLeavesNoConnectionOpen() {
        smp.stats();
        smp.close();

        assertThatThrownBy(line::read).isInstanceOf(EOFException.class);
    }

    @ParameterizedTest
    @CsvSource({
        "explode, drop-ack",
        "late-ack, a time",
        "late-ack 5, a time",
        "refuse often, a RETN",
        "drop-ack 2, from 0 to 1",
        "drop-ack next 0, at least 1",
        "drop-ack next 1 please, nothing more"
    })
    void aMistypedFaultIsExplainedAndNotApplied(String fault, String explanation) throws IOException {
        assertThatThrownBy(() -> faults.apply(fault))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(explanation);

        assertThat(line.ask(TOP_UP).retn()).isZero();
    }
}
