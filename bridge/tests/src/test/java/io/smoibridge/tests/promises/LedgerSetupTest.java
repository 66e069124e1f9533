package io.smoibridge.tests.promises;

import static io.smoibridge.tests.promises.Steps.ALICE;
import static io.smoibridge.tests.promises.Steps.assertAllSucceeded;
import static io.smoibridge.tests.promises.Steps.commit;
import static io.smoibridge.tests.promises.Steps.deleteTopic;
import static io.smoibridge.tests.promises.Steps.executions;
import static io.smoibridge.tests.promises.Steps.grow;
import static io.smoibridge.tests.promises.Steps.record;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.stack.BridgeProcess;
import io.smoibridge.harness.stack.Caller;
import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.Status;
import io.smoibridge.service.topics.SetupException;
import io.smoibridge.tests.fixture.LocalBridge;
import io.smoibridge.tests.fixture.Rig;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LedgerSetupTest {

    @AutoClose
    private final Rig rig = new Rig();

    @ParameterizedTest
    @CsvSource({
        "retention.ms, 172800000",
        "retention.bytes, 1000000000",
        "cleanup.policy, compact",
        "unclean.leader.election.enable, true",
        "max.message.bytes, 100000"
    })
    void refusesALedgerThatCouldForget(String setting, String value) {
        rig.createTopic(rig.names().ledger(), Rig.PARTITIONS, Map.of(setting, value));

        assertRefused(setting + "=" + value);
    }

    @Test
    void warnsWhenTheLedgersRetentionIsCutWhileItRuns() {
        BridgeProcess bridge = rig.startProcess();
        ConfigResource ledger =
                new ConfigResource(ConfigResource.Type.TOPIC, rig.names().ledger());
        AlterConfigOp cut = new AlterConfigOp(new ConfigEntry("retention.ms", "3600000"), AlterConfigOp.OpType.SET);

        Waits.result(
                "the change",
                rig.admin()
                        .incrementalAlterConfigs(Map.of(ledger, List.of(cut)))
                        .all());

        Waits.until("the warning", () -> bridge.log().contains("retention.ms=3600000"));
        assertThat(bridge.log()).containsPattern("WARN .*" + ledger.name() + " has retention.ms=3600000");
        assertThat(bridge.isReady()).isTrue();
    }

    @Test
    void refusesALedgerWithMorePartitionsThanItsRequestTopic() {
        rig.createTopic(rig.names().requests(), 2, Map.of());
        rig.createTopic(rig.names().ledger(), 3, Map.of());

        assertRefused("has 3 partitions");
    }

    @Test
    void saysWhatToCreateWhereItMayNot() {
        rig.settings().set("topics.create", false);

        assertRefused(rig.names().ledger() + " --partitions 3 --config cleanup.policy=delete");
    }

    @Test
    void refusesASecondGroupThoughTheFirstHasRunNothing() {
        rig.startBridge();
        rig.settings().set("kafka.group.id", "rival");

        assertRefused("belongs to the group '" + rig.names().group() + "'");
    }

    @Test
    void refusesALedgerThatWasDeletedOrMadeAnewUntilItIsRecovered() throws IOException {
        LocalBridge bridge = rig.startBridge();
        rig.ask(Requests.topUp("pay", ALICE, 5));
        bridge.close();

        deleteTopic(rig, rig.names().ledger());
        assertRefused("is missing");
        rig.createTopic(rig.names().ledger(), Rig.PARTITIONS, Map.of());
        assertRefused("was made anew");

        commit(rig, 0, "");
        assertRefused("smoi-bridge recover");

        Steps.recover(rig, 0, "--execute", "--trust-replies");

        rig.startBridge();
        assertThat(rig.ask(Requests.topUp("pay", ALICE, 5)).getReplayed()).isTrue();
        rig.ask(Requests.topUp("next", ALICE, 5));
        assertAllSucceeded(rig, 3);
    }

    @Test
    void stopsWhenItsLedgerIsDeletedUnderIt() {
        LocalBridge bridge = rig.startBridge();
        rig.ask(Requests.topUp("pay", ALICE, 5));

        deleteTopic(rig, rig.names().ledger());

        assertThat(bridge.bridge().stopped())
                .failsWithin(Waits.PATIENCE)
                .withThrowableThat()
                .withMessageContaining("is missing");
    }

    @Test
    void servesARequestTopicMadeAnewFromItsFirstRecordAndStillKnowsItsIds() {
        LocalBridge bridge = rig.startBridge();
        Request pay = Requests.topUp("pay", ALICE, 5);
        rig.ask(pay);
        rig.ask(Requests.query("look", ALICE));
        bridge.close();

        deleteTopic(rig, rig.names().requests());
        rig.createTopic(rig.names().requests(), Rig.PARTITIONS, Map.of());
        try (Caller caller =
                new Caller(rig.broker().bootstrapServers(), rig.names().requests())) {
            caller.send(pay);
            caller.send(Requests.topUp("fresh", ALICE, 5));
        }
        rig.startBridge();

        assertThat(rig.replies().await(4))
                .extracting(reply -> reply.getRequestId() + " " + reply.getReplayed())
                .containsExactly("pay false", "look false", "pay true", "fresh false");
        assertThat(executions(rig, "pay")).isOne();
    }

    @Test
    void startsFromAnotherToolsCommit() {
        rig.caller().send(Requests.topUp("theirs", ALICE, 5));
        Source ours = rig.caller().send(Requests.topUp("ours", ALICE, 5));
        commit(rig, 1, "hello");

        rig.startBridge();

        assertThat(rig.replyTo(ours).getStatus()).isEqualTo(Status.SUCCEEDED);
        assertThat(executions(rig, "theirs")).isZero();
    }

    @Test
    void growsTheLedgerAndServesNewPartitions() {
        rig.settings().set("kafka.metadata.max.age.ms", 200);
        rig.startBridge();

        grow(rig, 5);
        Source source = rig.caller().send(record(rig, 4, null, Requests.topUp("pay", ALICE, 5)));

        assertThat(rig.replyTo(source).getStatus()).isEqualTo(Status.SUCCEEDED);
        assertThat(Waits.result(
                                "the ledger",
                                rig.admin()
                                        .describeTopics(List.of(rig.names().ledger()))
                                        .allTopicNames())
                        .get(rig.names().ledger())
                        .partitions())
                .hasSize(5);
    }

    @Test
    void refusesAStateDirThatIsInUse() {
        rig.launchBridge("a");

        assertThatThrownBy(() -> rig.launchBridge("a"))
                .isInstanceOf(SetupException.class)
                .hasMessageContaining("Another bridge uses");
    }

    private void assertRefused(String reason) {
        assertThatThrownBy(rig::startBridge).isInstanceOf(SetupException.class).hasMessageContaining(reason);
    }
}
