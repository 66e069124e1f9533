package io.smoibridge.tests.promises;

import static io.smoibridge.tests.promises.Steps.ALICE;
import static io.smoibridge.tests.promises.Steps.assertAllSucceeded;
import static io.smoibridge.tests.promises.Steps.assertEnded;
import static io.smoibridge.tests.promises.Steps.assertPromisesHold;
import static io.smoibridge.tests.promises.Steps.awaitMetric;
import static io.smoibridge.tests.promises.Steps.postTopUps;
import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.stack.BusyCatalogue;
import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Status;
import io.smoibridge.simulator.Fault;
import io.smoibridge.simulator.Sickness;
import io.smoibridge.tests.fixture.LocalBridge;
import io.smoibridge.tests.fixture.Rig;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** On default settings, but for a shorter ack-timeout where a test must wait for it. */
class SickSmpTest {

    private static final int BACKLOG = 600;

    @AutoClose
    private final Rig rig = new Rig();

    @Test
    void aNarrowSmpLeavesNothingUnknown() {
        rig.settings().set("smp.ack-timeout", "3s");
        rig.smp().faults().narrow(50);
        postTopUps(rig, "pay", 250, 250);

        rig.startBridge();

        assertAllSucceeded(rig, 250);
    }

    @ParameterizedTest
    @EnumSource(names = {"MUTE", "SESSION_CLOSED", "LINK_CLOSED", "UNLISTED_CODE"})
    void aSickSmpCostsAFewDoubtsAndTheBacklogWaitsForItsRecovery(Sickness sickness) {
        rig.settings().set("smp.ack-timeout", "2s");
        LocalBridge bridge = rig.startBridge();
        rig.smp().faults().sicken(sickness);

        postTopUps(rig, "pay", BACKLOG, BACKLOG);
        awaitMetric(bridge, "smoi_breaker_opened_total", 1);
        Waits.until(
                "readiness to say so",
                () -> bridge.bridge().whyNotReady().toString().contains("the SMP is sick"));
        rig.smp().faults().recover();

        assertThat(rig.replies().await(BACKLOG))
                .filteredOn(reply -> reply.getStatus() != Status.SUCCEEDED)
                .hasSizeBetween(5, 20)
                .allMatch(reply -> reply.getStatus() == Status.UNKNOWN);
        assertPromisesHold(rig);
        bridge.awaitReady();
    }

    @Test
    void sessionsThatTheSmpHasForgottenAreRenewed() {
        LocalBridge bridge = rig.startBridge();
        awaitMetric(bridge, "smoi_smp_sessions", 8);
        rig.smp().faults().sicken(Sickness.FORGETFUL);

        postTopUps(rig, "pay", BACKLOG, BACKLOG);

        assertThat(rig.replies().await(BACKLOG))
                .filteredOn(reply -> reply.getStatus() != Status.SUCCEEDED)
                .hasSizeBetween(1, 40)
                .allMatch(reply -> reply.getStatus() == Status.UNKNOWN);
    }

    @Test
    void whatABusySmpTurnedAwayIsSentAgainInOrder() {
        rig.settings().set("catalogue.files", List.of(BusyCatalogue.writeIn(rig.workspace())));
        LocalBridge bridge = rig.startBridge();
        rig.smp().faults().sicken(Sickness.BUSY);

        postTopUps(rig, "pay", BACKLOG, 50);
        awaitMetric(bridge, "smoi_breaker_open", 1);
        assertThat(rig.replies().all()).isEmpty();
        rig.smp().faults().recover();

        assertAllSucceeded(rig, BACKLOG);
    }

    @Test
    void anUnlistedCodeBelow1000LeavesAWriteUnknownUnlessTheOperatorSaysThatItRefuses() {
        LocalBridge bridge = rig.startBridge();
        rig.smp().faults().next(1, Fault.executeAndAnswer(42));
        assertEnded(rig.ask(Requests.topUp("unlisted", ALICE, 5)), Status.UNKNOWN, "SMP_ERROR");
        rig.smp().faults().next(1, Fault.refuse(1042));
        assertThat(rig.ask(Requests.topUp("refused", ALICE, 5)).getStatus()).isEqualTo(Status.FAILED);
        bridge.close();

        rig.settings().set("catalogue.unlisted-codes-refuse", true);
        rig.startBridge();
        rig.smp().faults().next(1, Fault.refuse(42));
        assertThat(rig.ask(Requests.topUp("as before", ALICE, 5)).getStatus()).isEqualTo(Status.FAILED);
    }
}
