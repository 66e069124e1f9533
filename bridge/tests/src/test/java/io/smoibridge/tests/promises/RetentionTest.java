package io.smoibridge.tests.promises;

import static io.smoibridge.tests.promises.Steps.ALICE;
import static io.smoibridge.tests.promises.Steps.assertAllSucceeded;
import static io.smoibridge.tests.promises.Steps.assertEnded;
import static io.smoibridge.tests.promises.Steps.awaitNotReady;
import static io.smoibridge.tests.promises.Steps.deleteRecords;
import static io.smoibridge.tests.promises.Steps.executions;
import static io.smoibridge.tests.promises.Steps.postTopUps;
import static io.smoibridge.tests.promises.Steps.recover;
import static io.smoibridge.tests.promises.Steps.useProtocol;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.Status;
import io.smoibridge.tests.fixture.LocalBridge;
import io.smoibridge.tests.fixture.Rig;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RetentionTest {

    @AutoClose
    private final Rig rig = new Rig();

    @ParameterizedTest
    @ValueSource(strings = {"classic", "consumer"})
    void requestsThatAreDeletedUnreadAreCounted(String protocol) {
        useProtocol(rig, protocol);
        rig.settings().set("topics.partitions", 1);
        LocalBridge bridge = rig.launchBridge("a").awaitReady();
        rig.ask(Requests.query("answered", ALICE));
        bridge.close();
        postTopUps(rig, "deleted", 7, 7);
        deleteRecords(rig, rig.names().requests());

        bridge = rig.launchBridge("a");

        assertThat(rig.ask(Requests.query("after", ALICE)).getStatus()).isEqualTo(Status.SUCCEEDED);
        assertThat(bridge.metrics().sum("smoi_lost_requests_total")).isEqualTo(7);
    }

    @Test
    void aLedgerThatLostItsFirstPagesWithinTheWindowIsServedFromOnlyAfterARecovery() throws IOException {
        rig.settings().set("topics.partitions", 1);
        LocalBridge bridge = rig.launchBridge("a").awaitReady();
        rig.ask(Requests.topUp("forgotten", ALICE, 5));
        deleteRecords(rig, rig.names().ledger());
        rig.ask(Requests.topUp("kept", ALICE, 5));
        bridge.close();

        LocalBridge cold = rig.launchBridge("cold");

        awaitNotReady(cold, "can still be retried");
        cold.close();

        assertThat(recover(rig, 0, "--execute")).contains("lacks page", "may have run: 1.");

        rig.launchBridge("cold");
        assertEnded(rig.ask(Requests.topUp("forgotten", ALICE, 5)), Status.UNKNOWN, "UNRECORDED");
        assertThat(rig.ask(Requests.topUp("kept", ALICE, 5)).getReplayed()).isTrue();
        assertThat(rig.smp().journal()).hasSize(2);
    }

    @Test
    void pagesThatGoAfterTwoWindowsAreNotMissedEvenIfTheWindowIsThenRaised() {
        rig.settings().set("topics.partitions", 1).set("dedup-window", "1s").set("clock-skew", "0s");
        rig.createTopic(rig.names().ledger(), 1, Map.of("retention.ms", "-1"));
        LocalBridge first = rig.launchBridge("a").awaitReady();
        rig.ask(Requests.query("before", ALICE));
        deleteRecords(rig, rig.names().ledger());
        long deletedAt = System.currentTimeMillis();
        Waits.until("two windows to pass", () -> System.currentTimeMillis() - deletedAt > 2_000);

        first.close();
        rig.settings().set("dedup-window", "24h");
        rig.launchBridge("cold");

        assertThat(rig.ask(Requests.query("after", ALICE)).getStatus()).isEqualTo(Status.SUCCEEDED);
    }

    @Test
    void retriesThatWaitedWhileKafkaPrunedTheirWritesAreTooOldUnderARaisedWindow() {
        rig.settings().set("topics.partitions", 1).set("dedup-window", "3s").set("clock-skew", "0s");
        rig.createTopic(rig.names().ledger(), 1, Map.of("retention.ms", "-1"));
        LocalBridge first = rig.startBridge();
        Request pay = Requests.topUp("pay", ALICE, 5);
        assertThat(rig.ask(pay).getStatus()).isEqualTo(Status.SUCCEEDED);
        long paidAt = System.currentTimeMillis();
        first.close();
        Source retry = rig.caller().send(Steps.record(rig, 0, paidAt + 1_000, pay));
        long stoppedAt = System.currentTimeMillis();
        Waits.until("the window to pass", () -> System.currentTimeMillis() - stoppedAt > 3_000);
        deleteRecords(rig, rig.names().ledger());

        rig.settings().set("dedup-window", "24h");
        rig.startBridge();

        assertEnded(rig.replyTo(retry), Status.REJECTED, "TOO_OLD");
        assertThat(executions(rig, "pay")).isOne();
        assertThat(rig.ask(Requests.topUp("new", ALICE, 5)).getStatus()).isEqualTo(Status.SUCCEEDED);
    }

    @Test
    void aStopThatOutlastsTheOffsetsAndTheLedgerButNotTheRequestsAnswersNothingAgain() throws IOException {
        rig.settings().set("topics.partitions", 1);
        LocalBridge bridge = rig.launchBridge("a").awaitReady();
        rig.ask(Requests.topUp("pay", ALICE, 5));
        bridge.close();
        deleteRecords(rig, rig.names().ledger());
        Waits.result(
                "the group to go",
                rig.admin().deleteConsumerGroups(List.of(rig.names().group())).all());

        assertThatThrownBy(() -> rig.launchBridge("a")).hasMessageContaining("smoi-bridge recover");

        recover(rig, 0, "--execute", "--trust-replies");
        rig.launchBridge("a");
        rig.ask(Requests.topUp("next", ALICE, 5));
        assertAllSucceeded(rig, 2);
    }
}
