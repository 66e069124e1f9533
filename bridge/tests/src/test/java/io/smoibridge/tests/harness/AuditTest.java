package io.smoibridge.tests.harness;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.harness.audit.Audit;
import io.smoibridge.harness.audit.Findings;
import io.smoibridge.harness.audit.Promise;
import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.DoubtState;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.simulator.Fault;
import io.smoibridge.simulator.Simulator;
import io.smoibridge.tests.fixture.Rig;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.junit.jupiter.api.Test;

class AuditTest {
    @Test
    void aForwardedCopyIsNoRequestOfItsOwn() {
        try (Rig rig = new Rig()) {
            rig.caller()
                    .send(
                            Requests.topUp("copy", Simulator.msisdn(0), 5),
                            new RecordHeader("smoi-forwarded", new byte[0]));
            rig.caller().send(Requests.topUp("own", Simulator.msisdn(0), 5));

            Findings findings = new Audit(rig.broker().bootstrapServers(), rig.names()).run(List.of());

            assertThat(findings.breaches()).singleElement().asString().startsWith("Always an answer: own ");
        }
    }

    @Test
    void aRealRunPassesUntilAReplyIsDoubled() {
        try (Rig rig = new Rig()) {
            rig.smp().faults().next(1, command -> "garbled".equals(command.comment()), Fault.garbleAck());
            for (int i = 0; i < 300; i++) {
                String msisdn = Simulator.msisdn(i % 5);
                rig.caller()
                        .post(i % 3 == 0 ? Requests.query("q" + i, msisdn) : Requests.topUp("t" + i % 150, msisdn, 5));
            }
            rig.caller().post(Requests.topUp("garbled", Simulator.msisdn(0), 5));
            rig.caller().post(Requests.topUp("overdraft", Simulator.msisdn(0), -999_999_999));
            rig.caller().send("key", "not JSON".getBytes(UTF_8));
            rig.startBridge();

            Findings findings = rig.audit();

            assertThat(findings.breaches()).isEmpty();
            assertThat(findings.statusText()).isEqualTo("300 SUCCEEDED, 1 FAILED, 1 REJECTED, 1 UNKNOWN");
            assertThat(findings.replayed()).isEqualTo(100);
            assertThat(findings.applied()).isEqualTo(101);
            assertThat(findings.count(DoubtState.OPEN)).isEqualTo(1);

            Reply copy = rig.replies().all().get(0);
            rig.caller(rig.names().replies()).send("key", Wire.REPLY.json(copy));

            assertThat(rig.audit().breachCounts()).isEqualTo(Map.of(Promise.ALWAYS_AN_ANSWER, 1L));
        }
    }
}
