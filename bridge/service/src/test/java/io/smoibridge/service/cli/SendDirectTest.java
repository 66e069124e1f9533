package io.smoibridge.service.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.simulator.Fault;
import io.smoibridge.simulator.Simulator;
import io.smoibridge.simulator.SimulatorSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SendDirectTest {
    private static final String TOP_UP = "MODI PPS BALANCE:MSISDN=" + Simulator.msisdn(1) + ",INCRMENT=500";

    @AutoClose
    private final Simulator smp = Simulator.start(SimulatorSettings.builder().build());

    @TempDir
    Path folder;

    private boolean paused;

    @Test
    void aWriteIsAppliedAndShown() throws IOException {
        Outcome outcome = send("demo", TOP_UP);

        assertThat(outcome.exitCode()).isZero();
        assertThat(outcome.out())
                .startsWith("SUCCEEDED")
                .containsPattern("LASTBALANCE +" + (Simulator.openingBalance(1) + 500));
    }

    @Test
    void theExitCodeTellsRefusedFromAppliedInPart() throws IOException {
        String oldAndNew = "CREATE PPS MULTISUB:MSISDN=" + Simulator.msisdn(1) + "&13800000000";

        assertThat(send("demo", "DISP PPS ACNTINFO:MSISDN=1").exitCode()).isEqualTo(5);
        assertThat(send("demo", oldAndNew).exitCode()).isEqualTo(6);
    }

    @Test
    void aWriteWhoseAckIsLostIsUnknownAndNotSentAgain() throws IOException {
        smp.faults().next(1, Fault.closeLink());

        Outcome outcome = send("demo", TOP_UP);

        assertThat(outcome.exitCode()).isEqualTo(7);
        assertThat(outcome.out()).startsWith("UNKNOWN  LINK_LOST");
        assertThat(smp.journal().changes()).isOne();
    }

    @Test
    void aBadCommandNeverLeavesAndItsPinIsNotShown() throws IOException {
        Outcome outcome = send("demo", "CHGTRIG CHRG ACNT:MSISDN=13900000001,CHRGTYPE=3,CARDPIM=98765432");

        assertThat(outcome.exitCode()).isEqualTo(4);
        assertThat(outcome.err()).contains("CARDPIN").doesNotContain("98765432");
        assertThat(smp.stats().logins()).isZero();
    }

    @Test
    void aWrongPasswordIsReportedAtOnce() throws IOException {
        Outcome outcome = send("wr0ng", TOP_UP);

        assertThat(outcome.exitCode()).isOne();
        assertThat(outcome.err())
                .startsWith("Not sent")
                .containsIgnoringCase("login")
                .doesNotContain("wr0ng");
    }

    @Test
    void duringAPauseAWriteNeedsAFlagAndAReadDoesNot() throws IOException {
        paused = true;

        Outcome refused = send("demo", TOP_UP);

        assertThat(refused.exitCode()).isEqualTo(4);
        assertThat(refused.err()).contains("paused: true", "--even-if-paused");
        assertThat(smp.stats().logins()).isZero();
        assertThat(send("demo", "DISP PPS ACNTINFO:MSISDN=" + Simulator.msisdn(1))
                        .exitCode())
                .isZero();
        assertThat(send("demo", "--even-if-paused", TOP_UP).exitCode()).isZero();
        assertThat(smp.journal().changes()).isOne();
    }

    private Outcome send(String password, String... words) throws IOException {
        Path file = Files.writeString(folder.resolve("bridge.yaml"), """
                kafka.bootstrap.servers: 127.0.0.1:1
                smp: {endpoints: "127.0.0.1:%d", user: demo, password: %s}
                catalogue.files: unconfirmed
                paused: %s
                """.formatted(smp.port(), password, paused));
        return Outcome.of(Stream.concat(Stream.of("send", "--direct", "--config", file.toString()), Stream.of(words))
                .toArray(String[]::new));
    }
}
