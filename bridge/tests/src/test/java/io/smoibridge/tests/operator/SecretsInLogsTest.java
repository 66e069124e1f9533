package io.smoibridge.tests.operator;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.smoibridge.harness.stack.BridgeProcess;
import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.Status;
import io.smoibridge.simulator.Fault;
import io.smoibridge.simulator.Operator;
import io.smoibridge.simulator.Simulator;
import io.smoibridge.simulator.SimulatorSettings;
import io.smoibridge.tests.fixture.Rig;
import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class SecretsInLogsTest {
    private static final String PASSWORD = "Zq7s3cr3";
    private static final String KAFKA_PASSWORD = "k4fk4-s3cr3t";

    @AutoClose
    private final Rig rig = new Rig(SimulatorSettings.builder()
            .operators(Operator.of("demo", PASSWORD, "*"))
            .build());

    @Test
    void theFullestLogOfAWholeRunHoldsNoPasswordOrPin() throws IOException {
        rig.settings()
                .set("smp.password", PASSWORD)
                .set("smp.wire-trace", true)
                .set("kafka.ssl.key.password", KAFKA_PASSWORD)
                .set("kafka.plug-in.token", KAFKA_PASSWORD)
                .set("log.level", "debug")
                .set("log.kafka-level", "info")
                .set("log.format", "json");
        BridgeProcess bridge = rig.startProcess();

        assertThat(rig.ask(recharge("paid", Simulator.voucherPin(0))).getStatus())
                .isEqualTo(Status.SUCCEEDED);
        assertThat(rig.ask(recharge("used", Simulator.voucherPin(0))).getStatus())
                .isEqualTo(Status.FAILED);
        assertThat(rig.ask(recharge("invalid", Simulator.voucherPin(1) + "x")).getStatus())
                .isEqualTo(Status.REJECTED);
        byte[] cutShort = ("{\"params\": {\"CARDPIN\": x" + Simulator.voucherPin(2)).getBytes(UTF_8);
        assertThat(rig.replyTo(rig.caller().send("key", cutShort)).getStatus()).isEqualTo(Status.REJECTED);
        rig.smp().faults().next(1, Fault.corruptFrame());
        assertThat(rig.ask(recharge("in-doubt", Simulator.voucherPin(3))).getStatus())
                .isEqualTo(Status.UNKNOWN);
        assertThat(bridge.stop()).isZero();

        assertThat(bridge.log())
                .contains("LOGIN:", "CARDPIN=", "ssl.key.password", "\"requestId\":\"in-doubt\"")
                .doesNotContain(PASSWORD, KAFKA_PASSWORD)
                .doesNotContain(
                        Simulator.voucherPin(0),
                        Simulator.voucherPin(1),
                        Simulator.voucherPin(2),
                        Simulator.voucherPin(3));
        ObjectMapper json = new ObjectMapper();
        for (String line : bridge.log().lines().toList()) {
            assertThat(json.readTree(line).has("message")).as(line).isTrue();
        }
    }

    private static Request recharge(String id, String pin) {
        return Requests.of(
                id, "CHGTRIG CHRG ACNT", Map.of("MSISDN", Simulator.msisdn(1), "CHRGTYPE", "3", "CARDPIN", pin));
    }
}
