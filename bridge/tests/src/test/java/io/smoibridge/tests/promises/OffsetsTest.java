package io.smoibridge.tests.promises;

import static io.smoibridge.tests.promises.Steps.ALICE;
import static io.smoibridge.tests.promises.Steps.assertAllSucceeded;
import static io.smoibridge.tests.promises.Steps.assertPromisesHold;
import static io.smoibridge.tests.promises.Steps.committed;
import static io.smoibridge.tests.promises.Steps.executions;
import static io.smoibridge.tests.promises.Steps.postTopUps;
import static io.smoibridge.tests.promises.Steps.record;
import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Status;
import io.smoibridge.tests.fixture.LocalBridge;
import io.smoibridge.tests.fixture.Rig;
import java.util.Map;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class OffsetsTest {

    @AutoClose
    private final Rig rig = new Rig().usingEverySlot();

    @Test
    void theLagReachesZeroPastMarkersAndAbortedRequests() {
        rig.settings().set("topics.partitions", 1);
        rig.startBridge();
        Map<String, Object> properties = Map.of(
                "bootstrap.servers",
                rig.broker().bootstrapServers(),
                "transactional.id",
                rig.names().prefix(),
                "retry.backoff.ms",
                1);
        try (Producer<byte[], byte[]> caller =
                new KafkaProducer<>(properties, new ByteArraySerializer(), new ByteArraySerializer())) {
            caller.initTransactions();
            for (int i = 1; i <= 20; i++) {
                caller.beginTransaction();
                Waits.result("the request", caller.send(record(rig, 0, null, Requests.topUp("pay" + i, ALICE, 1))));
                if (i % 4 == 0) {
                    caller.abortTransaction();
                } else {
                    caller.commitTransaction();
                }
            }
        }

        TopicPartition partition = new TopicPartition(rig.names().requests(), 0);
        Waits.until(
                "the offset to pass 20 records and 20 markers",
                () -> committed(rig).containsKey(partition)
                        && committed(rig).get(partition).offset() == 40);
        assertAllSucceeded(rig, 15);
        assertThat(executions(rig, "pay20")).isZero();
    }

    @Test
    void manyStalledKeysHoldUpNoOthersAndTheirGapsSurviveARestart() {
        rig.settings().set("smp.transactions-per-session", 512).set("drain-timeout", "100ms");
        LocalBridge bridge = rig.startBridge();
        rig.smp().faults().holdAcks(command -> Long.parseLong(command.msisdn()) % 2 == 0);

        postTopUps(rig, "pay", 40_000, 5_000);
        rig.replies().await(20_000);
        assertThat(committed(rig).values())
                .allSatisfy(offset -> assertThat(offset.metadata()).hasSizeLessThan(200));

        bridge.close();
        rig.smp().faults().clear();
        rig.startBridge();
        assertThat(rig.replies().await(40_000))
                .filteredOn(reply -> reply.getStatus() == Status.UNKNOWN)
                .hasSize(2_500);
        assertThat(rig.smp().stats().overlaps()).isZero();
        assertPromisesHold(rig);
    }
}
