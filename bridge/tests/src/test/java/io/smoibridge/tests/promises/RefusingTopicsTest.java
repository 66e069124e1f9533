package io.smoibridge.tests.promises;

import static io.smoibridge.tests.promises.Steps.ALICE;
import static io.smoibridge.tests.promises.Steps.awaitMetric;
import static io.smoibridge.tests.promises.Steps.deleteTopic;
import static io.smoibridge.tests.promises.Steps.record;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.Status;
import io.smoibridge.service.topics.TopicFacts;
import io.smoibridge.simulator.Simulator;
import io.smoibridge.tests.fixture.LocalBridge;
import io.smoibridge.tests.fixture.Rig;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** One record that Kafka refuses spoils a whole transaction, so none may be tried again and again. */
class RefusingTopicsTest {
    @AutoClose
    private final Rig rig = new Rig().usingEverySlot();

    @Test
    void manyRepliesForADeletedTopicCostOneWait() {
        rig.settings().set("kafka.max.block.ms", 1_000).set("kafka.metadata.max.age.ms", 100);
        LocalBridge bridge = rig.startBridge();
        String gone = rig.createTopic(rig.names().prefix() + ".gone-replies", 1, Map.of());
        rig.smp().faults().holdAcks();
        for (int i = 0; i < 250; i++) {
            rig.caller().post(replyTo(gone, Requests.query("look" + i, Simulator.msisdn(i))));
        }
        awaitMetric(bridge, "smoi_smp_in_flight", 250);

        deleteTopic(rig, gone);
        rig.smp().faults().releaseAcks();

        assertThat(rig.replies().await(250)).hasSize(250);
    }

    @Test
    void aNotifyThatItsTopicRefusesIsDroppedAndCounted() {
        LocalBridge bridge = rig.startBridge();
        String topic = rig.names().notifications();
        AlterConfigOp lower = new AlterConfigOp(new ConfigEntry("max.message.bytes", "1024"), AlterConfigOp.OpType.SET);
        Waits.result(
                "the lower limit",
                rig.admin()
                        .incrementalAlterConfigs(
                                Map.of(new ConfigResource(ConfigResource.Type.TOPIC, topic), List.of(lower)))
                        .all());
        Waits.until(
                "the broker to know it",
                () -> Waits.result("the topic", TopicFacts.describe(rig.admin(), topic))
                                .maxRecordBytes()
                        == 1024);

        rig.smp().sendNotify("ALARM PPS LONG: TEXT=" + "x".repeat(2_000));

        awaitMetric(bridge, "smoi_notifications_dropped_total", 1);
        assertThat(rig.ask(Requests.topUp("pay", ALICE, 5)).getStatus()).isEqualTo(Status.SUCCEEDED);
    }

    private ProducerRecord<byte[], byte[]> replyTo(String topic, Request request) {
        ProducerRecord<byte[], byte[]> record = record(rig, null, null, request);
        record.headers().add("kafka_replyTopic", topic.getBytes(UTF_8));
        return record;
    }
}
