package io.smoibridge.tests.promises;

import static io.smoibridge.tests.promises.Steps.assertAllSucceeded;
import static io.smoibridge.tests.promises.Steps.awaitMetric;
import static io.smoibridge.tests.promises.Steps.postTopUps;
import static io.smoibridge.tests.promises.Steps.useProtocol;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.smoibridge.harness.host.Waits;
import io.smoibridge.tests.fixture.LocalBridge;
import io.smoibridge.tests.fixture.Rig;
import java.io.File;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class StandbyTest {

    @AutoClose
    private final Rig rig = new Rig();

    /** An instance that had yet to read the pages which are deleted here would refuse to serve. */
    @Test
    void aTakeoverReadsOnlyWhatItsStandbyHasNotFollowed() {
        useProtocol(rig, "classic");
        LocalBridge first = rig.startBridge();
        LocalBridge second = rig.startBridge();
        postTopUps(rig, "early", 30, 30);
        rig.replies().await(30);
        Map<TopicPartition, RecordsToDelete> early = ledgerSoFar();
        postTopUps(rig, "late", 600, 200);
        // A partition's folder comes with its 64th outcome.
        File cache = second.stateDir().resolve("ledger-cache-v3").toFile();
        Waits.until(
                "the standby to follow",
                () -> cache.exists() && cache.listFiles(File::isDirectory).length == Rig.PARTITIONS);
        awaitMetric(second, "smoi_partitions_standby", first.metrics().sum("smoi_partitions"));
        Waits.result("the deletion", rig.admin().deleteRecords(early).all());

        first.close();
        postTopUps(rig, "early", 30, 30);

        assertAllSucceeded(rig, 660);
        assertThat(rig.smp().journal().changes()).isEqualTo(630);
    }

    @Test
    void aNewInstanceTakesNoPartitionUntilItHasReadTheLedgers() {
        useProtocol(rig, "classic");
        LocalBridge first = rig.startBridge();
        try (Producer<byte[], byte[]> blocker =
                openTransactionOnTheLedger("blocker-" + rig.names().group())) {
            LocalBridge second = rig.launchBridge("second");
            Waits.until("it to read", () -> second.metrics().sum("smoi_ledger_unread_offsets") > 0);

            postTopUps(rig, "pay", 100, 100);
            rig.replies().await(100);
            assertThat(first.metrics().sum("smoi_partitions")).isEqualTo(Rig.PARTITIONS);
            assertThat(second.bridge().whyNotReady()).contains("reading the ledgers before it joins the group");

            blocker.abortTransaction();
            assertThat(second.awaitReady().metrics().sum("smoi_partitions")).isPositive();
        }
    }

    /** Kafka itself would wait a quarter of an hour. */
    @Test
    void theTransactionOfAnInstanceThatIsGoneIsAbortedAndAnotherProgramsIsNot() {
        rig.createTopic(rig.names().ledger(), Rig.PARTITIONS, Map.of("retention.ms", "-1"));
        String other = rig.createTopic(rig.names().prefix() + ".other", 1, Map.of());
        try (Producer<byte[], byte[]> dead =
                        openTransactionOnTheLedger(rig.names().group() + "-" + UUID.randomUUID());
                Producer<byte[], byte[]> neighbour = openTransaction(rig.names().group() + "-neighbour", other, 0)) {
            postTopUps(rig, "pay", 30, 30);

            rig.launchBridge("heir");

            assertAllSucceeded(rig, 30);
            assertThatThrownBy(dead::commitTransaction).isInstanceOf(KafkaException.class);
            neighbour.commitTransaction();
        }
    }

    private Map<TopicPartition, RecordsToDelete> ledgerSoFar() {
        Map<TopicPartition, OffsetSpec> ends = new HashMap<>();
        IntStream.range(0, Rig.PARTITIONS)
                .forEach(partition ->
                        ends.put(new TopicPartition(rig.names().ledger(), partition), OffsetSpec.latest()));
        Map<TopicPartition, RecordsToDelete> records = new HashMap<>();
        Waits.result("the ledger's ends", rig.admin().listOffsets(ends).all())
                .forEach((partition, end) -> records.put(partition, RecordsToDelete.beforeOffset(end.offset())));
        return records;
    }

    /** Nobody can read that partition past it. */
    private Producer<byte[], byte[]> openTransactionOnTheLedger(String transactionalId) {
        return openTransaction(transactionalId, rig.names().ledger(), Rig.PARTITIONS - 1);
    }

    private Producer<byte[], byte[]> openTransaction(String transactionalId, String topic, int partition) {
        Producer<byte[], byte[]> producer = rig.beginTransaction(transactionalId, Duration.ofMinutes(15));
        Waits.result("the record", producer.send(new ProducerRecord<>(topic, partition, null, new byte[1])));
        return producer;
    }
}
