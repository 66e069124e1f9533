package io.smoibridge.tests.promises;

import static io.smoibridge.tests.promises.Steps.ALICE;
import static io.smoibridge.tests.promises.Steps.executions;
import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.stack.BridgeProcess;
import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.Status;
import io.smoibridge.tests.fixture.Rig;
import java.time.Duration;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** A transaction with a long time-out stands for one that a broker has confirmed and then left open. */
class HangingTransactionTest {

    @AutoClose
    private final Rig rig = new Rig();

    @Test
    void requestsWaitBehindItAndTheLogNamesTheMend() {
        rig.settings().set("topics.partitions", 1);
        rig.launchBridge("a").awaitReady().close();

        try (Producer<byte[], byte[]> hanging = openTransactionWithAnOffset()) {
            Source pay = rig.caller().send(Requests.topUp("pay", ALICE, 5));
            BridgeProcess bridge = rig.launchProcess("a");

            Waits.until("the warning", () -> bridge.log().contains("has no stable offset"));
            assertThat(bridge.log()).contains("smoi-bridge recover");
            assertThat(executions(rig, "pay")).isZero();

            hanging.abortTransaction();
            assertThat(rig.replyTo(pay).getStatus()).isEqualTo(Status.SUCCEEDED);
        }
    }

    @SuppressWarnings("removal") // Kafka offers no other way to make the metadata.
    private Producer<byte[], byte[]> openTransactionWithAnOffset() {
        Producer<byte[], byte[]> producer =
                rig.beginTransaction("hanging-" + rig.names().group(), Duration.ofMinutes(15));
        producer.sendOffsetsToTransaction(
                Map.of(new TopicPartition(rig.names().requests(), 0), new OffsetAndMetadata(1)),
                new ConsumerGroupMetadata(rig.names().group()));
        return producer;
    }
}
