package io.smoibridge.harness.promises;

import static io.smoibridge.harness.promises.Steps.ALICE;
import static io.smoibridge.harness.promises.Steps.assertAllSucceeded;
import static io.smoibridge.harness.promises.Steps.postTopUps;
import static io.smoibridge.harness.promises.Steps.useProtocol;
import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.harness.fixture.LocalBridge;
import io.smoibridge.harness.fixture.Rig;
import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Status;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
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
        deleteAll(rig.names().requests());

        bridge = rig.launchBridge("a");

        assertThat(rig.ask(Requests.query("after", ALICE)).getStatus()).isEqualTo(Status.SUCCEEDED);
        assertThat(bridge.metrics().sum("smoi_lost_requests_total")).isEqualTo(7);
    }

    @Test
    void aLedgerThatLostItsFirstPagesWithinTheWindowIsNotServedFrom() {
        rig.settings().set("topics.partitions", 1);
        LocalBridge bridge = rig.launchBridge("a").awaitReady();
        rig.ask(Requests.topUp("forgotten", ALICE, 5));
        deleteAll(rig.names().ledger());
        rig.ask(Requests.topUp("kept", ALICE, 5));
        bridge.close();

        LocalBridge cold = rig.launchBridge("cold");

        Waits.until(
                "the bridge to notice",
                () -> cold.bridge().whyNotReady().toString().contains("can still be retried"));
    }

    @Test
    void pagesThatGoAfterTwoWindowsAreNotMissedEvenIfTheWindowIsThenRaised() {
        rig.settings().set("topics.partitions", 1).set("dedup-window", "1s");
        rig.createTopic(rig.names().ledger(), 1, Map.of("retention.ms", "-1"));
        LocalBridge first = rig.launchBridge("a").awaitReady();
        rig.ask(Requests.query("before", ALICE));
        deleteAll(rig.names().ledger());
        long deletedAt = System.currentTimeMillis();
        Waits.until("two windows to pass", () -> System.currentTimeMillis() - deletedAt > 2_000);

        first.close();
        rig.settings().set("dedup-window", "24h");
        rig.launchBridge("cold");

        assertThat(rig.ask(Requests.query("after", ALICE)).getStatus()).isEqualTo(Status.SUCCEEDED);
    }

    @Test
    void aStopThatOutlastsTheOffsetsAndTheLedgerButNotTheRequestsAnswersNothingAgain() {
        rig.settings().set("topics.partitions", 1);
        LocalBridge bridge = rig.launchBridge("a").awaitReady();
        rig.ask(Requests.topUp("pay", ALICE, 5));
        bridge.close();
        deleteAll(rig.names().ledger());
        Waits.result(
                "the group to go",
                rig.admin().deleteConsumerGroups(List.of(rig.names().group())).all());

        assertThat(rig.launchBridge("a").bridge().stopped())
                .failsWithin(Waits.PATIENCE)
                .withThrowableThat()
                .withMessageContaining("--reset-offsets");

        Waits.result(
                "the reset",
                rig.admin()
                        .alterConsumerGroupOffsets(
                                rig.names().group(),
                                Map.of(new TopicPartition(rig.names().requests(), 0), new OffsetAndMetadata(1)))
                        .all());
        rig.launchBridge("a");
        rig.ask(Requests.topUp("next", ALICE, 5));
        assertAllSucceeded(rig, 2);
    }

    private void deleteAll(String topic) {
        Waits.result(
                "the records to go",
                rig.admin()
                        .deleteRecords(Map.of(
                                new TopicPartition(topic, 0),
                                org.apache.kafka.clients.admin.RecordsToDelete.beforeOffset(-1)))
                        .all());
    }
}
