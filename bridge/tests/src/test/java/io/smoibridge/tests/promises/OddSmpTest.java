package io.smoibridge.tests.promises;

import static io.smoibridge.tests.promises.Steps.assertAllSucceeded;
import static io.smoibridge.tests.promises.Steps.assertPromisesHold;
import static io.smoibridge.tests.promises.Steps.awaitMetric;
import static io.smoibridge.tests.promises.Steps.postTopUps;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.smoibridge.harness.host.Ports;
import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.stack.BridgeProcess;
import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Status;
import io.smoibridge.service.topics.SetupException;
import io.smoibridge.simulator.Fault;
import io.smoibridge.simulator.Habit;
import io.smoibridge.simulator.Operator;
import io.smoibridge.simulator.Received;
import io.smoibridge.simulator.SimulatorSettings;
import io.smoibridge.tests.fixture.LocalBridge;
import io.smoibridge.tests.fixture.Rig;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** On default settings. */
class OddSmpTest {
    private static final int BACKLOG = 600;

    @AutoClose
    private final Rig rig = new Rig(SimulatorSettings.builder()
                    .operators(Operator.of("demo", "demo"), Operator.of("second", "demo"))
                    .build())
            .onDefaultTimes();

    @Test
    void anSmpThatTakesOneTransactionInASessionCostsNoDoubtAndTheLogNamesTheSetting() {
        rig.smp().faults().adopt(Habit.ONE_TRANSACTION);
        postTopUps(rig, "pay", BACKLOG, BACKLOG);

        BridgeProcess bridge = rig.startProcess();

        assertAllSucceeded(rig, BACKLOG);
        assertThat(bridge.log()).contains("Set smp.transactions-per-session to 1");
    }

    @Test
    void eachCodeThatTheCatalogueLacksIsCountedAndWarnedOfOnce() {
        rig.smp().faults().next(2, Received::isWrite, Fault.executeAndAnswer(1999));
        BridgeProcess bridge = rig.startProcess();

        postTopUps(rig, "pay", 3, 1);
        rig.replies().await(3);

        assertThat(bridge.log()).containsOnlyOnce("got RETN=1999 (An injected fault gave this answer.)");
        assertThat(bridge.metrics().orElseThrow().sum("smoi_smp_return_codes_total"))
                .isEqualTo(2);
    }

    @Test
    void anEndpointThatTakesLoginsAndRefusesCommandsIsLeftForTheNext() {
        rig.settings()
                .set(
                        "smp.endpoints",
                        List.of(address(rig.smp().port()), address(rig.smp().secondPort())));
        rig.smp().faults().adopt(Habit.STANDBY);
        postTopUps(rig, "pay", BACKLOG, BACKLOG);

        rig.launchBridge("a");

        assertThat(rig.replies().await(BACKLOG))
                .filteredOn(reply -> reply.getStatus() != Status.SUCCEEDED)
                .hasSizeBetween(5, 20);
        assertPromisesHold(rig);
    }

    @Test
    void anInstanceThatLosesItsSessionsMakesWayAndComesBackWithThem() {
        LocalBridge well = rig.startBridge();
        rig.settings().set("smp.user", "second").set("smp.login-retry", "100ms");
        LocalBridge cutOff = rig.startBridge();
        assertThat(cutOff.metrics().sum("smoi_partitions")).isPositive();

        rig.smp().setPassword("second", "changed");
        rig.smp().faults().closeLinks();
        awaitMetric(well, "smoi_smp_sessions", 8);
        Waits.until(
                "the login to be refused",
                () -> cutOff.bridge().whyNotReady().toString().contains("refused the login"));
        postTopUps(rig, "pay", BACKLOG, BACKLOG);

        assertAllSucceeded(rig, BACKLOG);
        assertThat(cutOff.bridge().whyNotReady()).contains("out of the group until it can use the SMP");
        rig.smp().setPassword("second", "demo");
        awaitMetric(cutOff, "smoi_partitions", 1);
    }

    @Test
    void anInstanceThatNamesAnotherSmpDoesNotJoinButANewAddressIsOneLineAway() {
        LocalBridge first = rig.startBridge();
        rig.ask(Requests.topUp("first", Steps.ALICE, 5));
        first.close();
        String old = address(rig.smp().port());
        rig.settings().set("smp.endpoints", List.of(address(rig.smp().secondPort())));

        assertThatThrownBy(rig::startBridge)
                .isInstanceOf(SetupException.class)
                .hasMessageContaining("other-addresses: ['" + old + "']");

        rig.settings().set("smp.other-addresses", List.of(old));
        LocalBridge moved = rig.startBridge();
        rig.ask(Requests.topUp("second", Steps.ALICE, 5));
        moved.close();
        rig.settings().unset("smp.other-addresses");
        assertThat(rig.startBridge().metrics().sum("smoi_partitions")).isEqualTo(Rig.PARTITIONS);
    }

    private static String address(int port) {
        return Ports.LOOPBACK + ":" + port;
    }
}
