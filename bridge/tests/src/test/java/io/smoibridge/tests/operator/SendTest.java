package io.smoibridge.tests.operator;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.harness.host.Home;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.simulator.Simulator;
import io.smoibridge.tests.fixture.Rig;
import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class SendTest {
    private static final String MSISDN = Simulator.msisdn(3);
    private static final String TOP_UP = "MODI PPS BALANCE:MSISDN=" + MSISDN + ",INCRMENT=500";

    @AutoClose
    private final Rig rig = new Rig();

    private final Tools tools = Tools.of(rig);

    @Test
    void aWriteRepeatedUnderItsIdIsPaidOnce() throws IOException {
        rig.settings().route("reply-format", "avro");
        rig.startBridge();

        String table = tools.run("send", "--id", "ticket-1", "--timeout", "120", TOP_UP)
                .expect(0)
                .out();
        ProcessBuilder fromInput =
                Home.launcher("smoi-bridge", "send", "--id", "ticket-1", "--timeout", "120", "--json", "-");
        Reply again = Wire.REPLY.read(
                tools.run(fromInput, TOP_UP + "\r\n").expect(0).out().getBytes(UTF_8));

        assertThat(table)
                .startsWith("SUCCEEDED")
                .containsPattern("LASTBALANCE +" + (Simulator.openingBalance(3) + 500));
        assertThat(again.getReplayed()).isTrue();
        assertThat(rig.smp().journal().changes()).isOne();
        assertThat(rig.replies().awaitRecord(seen -> true).key()).isEqualTo(MSISDN);
    }

    @Test
    void aWriteThatWasGivenUpOnDoesNotRunWhenABridgeReturns() throws IOException {
        rig.createTopic(rig.names().requests(), Rig.PARTITIONS, Map.of());
        rig.createTopic(rig.names().replies(), Rig.PARTITIONS, Map.of());

        Tools.Outcome gaveUp = tools.run("send", "--timeout", "1", TOP_UP).expect(7);
        rig.startBridge();

        Reply reply = rig.replies().await(any -> true);
        assertThat(gaveUp.err()).contains("No reply within 1 s", "--id " + reply.getRequestId());
        assertThat(reply.getError().getCode()).isEqualTo("EXPIRED");
        assertThat(rig.smp().journal().changes()).isZero();
    }
}
