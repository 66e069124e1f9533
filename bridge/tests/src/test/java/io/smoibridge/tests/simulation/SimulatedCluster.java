package io.smoibridge.tests.simulation;

import io.smoibridge.service.config.Configuration;
import io.smoibridge.service.config.Route;
import io.smoibridge.service.kafka.RecordFormats;
import io.smoibridge.service.ledger.Flaw;
import io.smoibridge.service.recovery.Cluster;
import io.smoibridge.service.recovery.LedgerOrigin;
import io.smoibridge.service.time.Time;
import io.smoibridge.service.topics.TopicFacts;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;

/** The simulated Kafka, as a start's check and a recovery see it. Its calls take no time. */
record SimulatedCluster(SimulatedKafka kafka, Runnable beforeEachWrite) implements Cluster {

    SimulatedCluster(SimulatedKafka kafka) {
        this(kafka, () -> {});
    }

    Optional<Flaw> flawOf(Route route, Configuration config, Time time) {
        return new LedgerOrigin(
                        this,
                        route,
                        RecordFormats.failingFast(null),
                        config.cluster().window(),
                        time,
                        warning -> {})
                .flaw(null);
    }

    @Override
    public Map<String, TopicFacts> topics() {
        return kafka.snapshot().topics();
    }

    @Override
    public Map<TopicPartition, OffsetAndMetadata> commits() {
        return kafka.commits();
    }

    @Override
    public long start(TopicPartition partition) {
        return kafka.log(partition).start();
    }

    @Override
    public long end(TopicPartition partition, IsolationLevel isolation) {
        SimulatedLog log = kafka.log(partition);
        return isolation == IsolationLevel.READ_COMMITTED ? log.lastStable() : log.highWatermark();
    }

    @Override
    public long offsetAt(TopicPartition partition, long millis) {
        return readUncommitted(partition, 0, Long.MAX_VALUE).stream()
                .filter(record -> record.timestamp() >= millis)
                .mapToLong(ConsumerRecord::offset)
                .findFirst()
                .orElse(kafka.log(partition).highWatermark());
    }

    @Override
    public void read(TopicPartition partition, long from, long end, Consumer<ConsumerRecord<byte[], byte[]>> records) {
        if (from < end) {
            kafka.log(partition).fetch(from, end, Integer.MAX_VALUE).records().forEach(records);
        }
    }

    @Override
    public List<ConsumerRecord<byte[], byte[]>> readUncommitted(TopicPartition partition, long from, long end) {
        return kafka.log(partition).uncommitted(from, end);
    }

    @Override
    public void write(List<ProducerRecord<byte[], byte[]>> records) {
        for (ProducerRecord<byte[], byte[]> record : records) {
            beforeEachWrite.run();
            kafka.produce(record);
        }
    }

    @Override
    public void commit(Map<TopicPartition, OffsetAndMetadata> offsets) {
        beforeEachWrite.run();
        kafka.commit(offsets);
    }
}
