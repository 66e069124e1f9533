package io.smoibridge.tests.operator;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.stack.BridgeProcess;
import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.DoubtKeys;
import io.smoibridge.schemas.DoubtState;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.Status;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.simulator.Fault;
import io.smoibridge.simulator.Simulator;
import io.smoibridge.tests.fixture.Rig;
import java.io.IOException;
import java.time.Instant;
import java.util.Map;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class DoubtsToolTest {
    @AutoClose
    private final Rig rig = new Rig();

    private final Tools tools = Tools.of(rig);

    @Test
    void anOperatorFindsAndSettlesADoubtAndTheGaugeFollows() throws IOException {
        rig.settings().set("events-format", "avro");
        BridgeProcess bridge = rig.startProcess();
        rig.smp().faults().next(1, Fault.closeLink());
        assertThat(rig.ask(Requests.topUp("order-1", Simulator.msisdn(1), 500)).getStatus())
                .isEqualTo(Status.UNKNOWN);
        awaitOpenDoubts(bridge, 1);

        assertThat(tools.run("doubts", "list").expect(0).out())
                .containsPattern("order-1 +OPEN +LINK_LOST .*INCRMENT=500");
        Waits.until("the warning", () -> bridge.log().contains("1 write is in doubt"));
        tools.run("doubts", "resolve", "order-1", "applied", "--by", "ana", "--note", "In the log")
                .expect(0);

        awaitOpenDoubts(bridge, 0);
        Doubt settled = Wire.DOUBT.read(
                tools.run("doubts", "list", "--all", "--json").expect(0).out().getBytes(UTF_8));
        assertThat(settled)
                .extracting(Doubt::getState, Doubt::getResolvedBy, Doubt::getNote)
                .containsExactly(DoubtState.APPLIED, "ana", "In the log");
        assertThat(tools.run("doubts", "resolve", "order-1", "not-applied")
                        .expect(1)
                        .err())
                .contains("by ana", "--force");
    }

    @Test
    void aVerdictGoesToThePartitionOfItsDoubtAndOnlyCommittedDoubtsCount() throws IOException {
        String topic = rig.createTopic(rig.names().doubts(), 4, Map.of("cleanup.policy", "compact"));
        Map<String, Object> transactional =
                Map.of("bootstrap.servers", rig.broker().bootstrapServers(), "transactional.id", topic);
        try (Producer<byte[], byte[]> producer =
                new KafkaProducer<>(transactional, new ByteArraySerializer(), new ByteArraySerializer())) {
            producer.initTransactions();
            producer.beginTransaction();
            write(producer, "aborted", 0);
            producer.abortTransaction();
            producer.beginTransaction();
            write(producer, "shared", 1);
            write(producer, "shared", 2);
            write(producer, "\u001b[2J\nforged", 3);
            producer.commitTransaction();
        }
        rig.doubts().await(3);

        assertThat(tools.run("doubts", "list").expect(0).out())
                .hasLineCount(4)
                .contains("\\u001b[2J\\nforged")
                .doesNotContain("aborted");
        assertThat(tools.run("doubts", "resolve", "shared", "applied").expect(1).err())
                .contains("--source", "r/1", "r/2");
        tools.run("doubts", "resolve", "shared", "not-applied", "--source", "r/2")
                .expect(0);

        var verdict = rig.doubts().awaitRecord(seen -> seen.value().getState() == DoubtState.NOT_APPLIED);
        assertThat(verdict.key()).isEqualTo("r/2/shared");
        assertThat(verdict.record().partition()).isEqualTo(2);
    }

    private void write(Producer<byte[], byte[]> producer, String id, int partition) {
        Doubt doubt = new Doubt(
                id,
                new Source("r", partition, 0L),
                null,
                "X",
                "X:",
                Instant.EPOCH,
                "TIMEOUT",
                DoubtState.OPEN,
                null,
                null,
                null);
        Waits.result(
                "a doubt",
                producer.send(new ProducerRecord<>(
                        rig.names().doubts(), partition, DoubtKeys.of("r", partition, id), Wire.DOUBT.json(doubt))));
    }

    private static void awaitOpenDoubts(BridgeProcess bridge, int count) {
        await().atMost(Waits.PATIENCE).until(() -> bridge.metrics()
                .filter(metrics -> metrics.sum("smoi_doubts_open") == count)
                .isPresent());
    }
}
