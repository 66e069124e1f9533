package io.smoibridge.tests.promises;

import static io.smoibridge.tests.promises.Steps.ALICE;
import static io.smoibridge.tests.promises.Steps.BOB;
import static io.smoibridge.tests.promises.Steps.assertEnded;
import static io.smoibridge.tests.promises.Steps.assertPromisesHold;
import static io.smoibridge.tests.promises.Steps.awaitMetric;
import static io.smoibridge.tests.promises.Steps.executions;
import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.DoubtState;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.Status;
import io.smoibridge.simulator.Fault;
import io.smoibridge.simulator.Simulator;
import io.smoibridge.tests.fixture.LocalBridge;
import io.smoibridge.tests.fixture.Rig;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class DoubtsTest {

    @AutoClose
    private final Rig rig = new Rig();

    @Test
    void aWriteThatMayHaveRunIsDoubtedAndNeverSentAgain() {
        rig.startBridge();
        Map<String, Fault> faults = new LinkedHashMap<>();
        faults.put("BAD_ACK", Fault.garbleAck());
        faults.put("SMP_ERROR", Fault.executeAndAnswer(27));
        faults.put("LINK_LOST", Fault.closeLink());

        faults.forEach((code, fault) -> {
            rig.smp().faults().next(1, fault);
            Request request = Requests.topUp(code, ALICE, 5);

            assertEnded(rig.ask(request), Status.UNKNOWN, code);
            Reply repeat = rig.ask(request);
            assertEnded(repeat, Status.UNKNOWN, code);
            assertThat(repeat.getReplayed()).isTrue();
            assertThat(rig.doubts()
                            .await(doubt -> doubt.getRequestId().equals(code))
                            .getCause())
                    .isEqualTo(code);
            assertThat(executions(rig, code)).isOne();
        });
    }

    @Test
    void aReadIsSentAgainAndOpensNoDoubt() {
        rig.startBridge();
        for (Fault fault : List.of(Fault.closeLink(), Fault.refuse(27), Fault.corruptFrame())) {
            rig.smp().faults().next(1, fault);

            assertThat(rig.ask(Requests.query("look", ALICE)).getStatus()).isEqualTo(Status.SUCCEEDED);
        }
        assertThat(rig.smp().stats().faultsInjected()).isEqualTo(3);
        assertThat(rig.doubts().all()).isEmpty();
    }

    @Test
    void aLateAckClosesTheDoubtAndCorrectsTheLedgerWithNoSecondReply() {
        rig.settings().set("smp.ack-timeout", "500ms");
        rig.startBridge();
        rig.smp().faults().holdAcks();
        String pin = Simulator.voucherPin(0);
        Request recharge =
                Requests.of("recharge", "CHGTRIG CHRG ACNT", Map.of("MSISDN", ALICE, "CHRGTYPE", "3", "CARDPIN", pin));
        Source applied = rig.caller().send(recharge);
        Source refused = rig.caller().send(Requests.topUp("nobody", "15500000000", 5));

        assertEnded(rig.replyTo(applied), Status.UNKNOWN, "TIMEOUT");
        assertEnded(rig.replyTo(refused), Status.UNKNOWN, "TIMEOUT");
        Doubt open = rig.doubts().await(doubt -> doubt.getRequestId().equals("recharge"));
        assertThat(open.getState()).isEqualTo(DoubtState.OPEN);
        assertThat(open.getSent()).contains(ALICE, "CARDPIN").doesNotContain(pin);
        rig.smp().faults().releaseAcks();

        assertThat(rig.doubts().await(4))
                .extracting(doubt -> doubt.getRequestId() + " " + doubt.getState())
                .contains("recharge APPLIED", "nobody NOT_APPLIED");
        Reply repeat = rig.ask(recharge);
        assertThat(repeat.getStatus()).isEqualTo(Status.SUCCEEDED);
        assertThat(repeat.getReplayed()).isTrue();
        assertThat(rig.replies().all()).hasSize(3);
    }

    @Test
    void whileTheSmpIsAwayNothingIsClaimedAndOnlyDeadlinesEndRequests() {
        Freezer freezer = new Freezer();
        LocalBridge bridge = freezer.startBridge(rig);
        rig.smp().faults().stopListening();
        awaitMetric(bridge, "smoi_smp_capacity", 0);

        Source patient = rig.caller().send(Requests.topUp("patient", ALICE, 5));
        Request hurried = Requests.topUp("hurried", BOB, 5);
        hurried.setDeadline(Instant.now().plusMillis(500));
        assertEnded(rig.ask(hurried), Status.REJECTED, "EXPIRED");
        assertThat(freezer.claimsTried()).isZero();

        rig.smp().faults().listen();
        assertThat(rig.replyTo(patient).getStatus()).isEqualTo(Status.SUCCEEDED);
        assertPromisesHold(rig);
    }
}
