package io.smoibridge.simulator;

import static io.smoibridge.simulator.Line.QUERY;
import static io.smoibridge.simulator.Line.SESSION;
import static io.smoibridge.simulator.Line.TOP_UP;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.smoibridge.codec.frame.Frame;
import io.smoibridge.codec.frame.SessionControl;
import io.smoibridge.codec.frame.TransactionControl;
import io.smoibridge.codec.frame.Version;
import io.smoibridge.simulator.prepaid.Retn;
import java.io.EOFException;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StrictnessTest {
    @AutoClose
    private final Simulator smp = Simulator.start(SimulatorSettings.builder()
            .subscribers(10)
            .maxSessions(2)
            .operators(
                    Operator.of("demo", "demo"),
                    Operator.of("care", "care", "DISP *"),
                    new Operator("hall", "hall", List.of("*"), "hall0007"))
            .build());

    @AutoClose
    private Line line;

    @BeforeEach
    void connect() throws IOException {
        line = new Line(smp);
    }

    @ParameterizedTest
    @CsvSource({
        "V1_01, internal, PPS,  7, DLGCON, 2, TXBEG, version 1.00",
        "V1_00, '',       PPS,  7, DLGCON, 2, TXBEG, blank",
        "V1_00, internal, CHRG, 7, DLGCON, 2, TXBEG, must be PPS",
        "V1_00, internal, PPS,  0, DLGCON, 2, TXBEG, above 0",
        "V1_00, internal, PPS,  7, DLGLGN, 2, TXBEG, DLGCON",
        "V1_00, internal, PPS,  7, DLGCON, 0, TXBEG, above 0",
        "V1_00, internal, PPS,  7, DLGCON, 1, TXBEG, has been used",
        "V1_00, internal, PPS,  7, DLGCON, 2, TXEND, TXBEG"
    })
    void aWrongHeaderIsAViolationAndExecutesNothing(
            Version version,
            String terminal,
            String service,
            int session,
            SessionControl control,
            int transaction,
            TransactionControl part,
            String problem)
            throws IOException {
        line.logIn(SESSION, "demo", "demo");

        line.write(Line.bytes(new Frame(
                version, terminal, service, "", session, control, transaction, part, TOP_UP.getBytes(UTF_8))));

        assertThat(line.read().retn()).isEqualTo(Retn.BAD_HEADER.code());
        assertThat(smp.stats().lastViolation()).contains(problem);
        assertThat(smp.journal().size()).isZero();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            MODI PPS BALANCE:MSISDN="139                                 | BAD_SYNTAX
            MODI PPS BALANCE:MSISDN=13900000001,INCRMENT=5;LOGOUT:USER=x | BAD_SYNTAX
            MODI PPS MONEY:MSISDN=13900000001                            | UNKNOWN_COMMAND
            MODI PPS BALANCE:MSISDN=13900000001                          | BAD_PARAMETER
            MODI PPS BALANCE:MSISDN=13900000001,INCRMENT=5,EXTRA=1       | BAD_PARAMETER
            MODI PPS BALANCE:MSISDN=13900000001&13900000002,INCRMENT=5   | BAD_PARAMETER
            MODI PPS BALANCE:MSISDN=13900000001,INCRMENT=five            | BAD_PARAMETER
            MODI PPS BALANCE:MSISDN=13900000001,INCRMENT=-999999         | LOW_BALANCE
            MODI PPS BALANCE:MSISDN=13900000099,INCRMENT=5               | NO_SUBSCRIBER
            MODI PPS BALANCE:MSISDN=03900000001,INCRMENT=5               | NO_SERVICE_AREA
            DELETE PPS OVERDUE:MSISDN=13900000001                        | NOT_OVERDUE
            """)
    void aWrongCommandIsRefusedAndChangesNothing(String mml, Retn retn) throws IOException {
        line.logIn(SESSION, "demo", "demo");

        assertThat(line.ask(mml).retn()).isEqualTo(retn.code());
        assertThat(smp.journal().changes()).isZero();
    }

    @Test
    void aWrongChecksumClosesTheConnection() throws IOException {
        line.logIn(SESSION, "demo", "demo");
        String frame = new String(Line.bytes(line.command(TOP_UP)), UTF_8);

        line.write(frame.replace("INCRMENT=5", "INCRMENT=9").getBytes(UTF_8));

        assertThatThrownBy(line::read).isInstanceOf(EOFException.class);
        assertThat(smp.stats().lastViolation()).contains("checksum");
        assertThat(smp.journal().size()).isZero();
    }

    @Test
    void aLoginNeedsItsPasswordItsTerminalAFreshIdAndRoom() throws IOException {
        assertThat(line.logIn(1, "demo", "care")).isEqualTo(Retn.BAD_LOGIN.code());
        assertThat(line.logIn(1, "hall", "hall")).isEqualTo(Retn.BAD_TERMINAL.code());
        assertThat(line.logIn(1, "demo", "demo")).isZero();
        assertThat(line.logIn(1, "demo", "demo")).isEqualTo(Retn.SESSION_EXISTS.code());
        assertThat(line.logIn(2, "demo", "demo")).isZero();
        assertThat(line.logIn(3, "demo", "demo")).isEqualTo(Retn.BUSY.code());
    }

    @Test
    void aSessionCountsOnlyOnItsOwnConnection() throws IOException {
        line.logIn(SESSION, "demo", "demo");

        try (Line other = new Line(smp)) {
            assertThat(other.ask(TOP_UP).retn()).isEqualTo(Retn.NO_SESSION.code());
        }
        assertThat(smp.journal().changes()).isZero();
    }

    @Test
    void anOperatorMayRunOnlyWhatItsRightsName() throws IOException {
        line.logIn(SESSION, "care", "care");

        assertThat(line.ask(QUERY).retn()).isZero();
        assertThat(line.ask(TOP_UP).retn()).isEqualTo(Retn.NO_RIGHT.code());
        assertThat(smp.journal().changes()).isZero();
    }
}
