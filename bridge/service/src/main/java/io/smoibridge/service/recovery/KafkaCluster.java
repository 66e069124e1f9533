package io.smoibridge.service.recovery;

import static java.util.Objects.requireNonNull;

import io.smoibridge.service.config.KafkaConfig;
import io.smoibridge.service.kafka.Futures;
import io.smoibridge.service.kafka.KafkaClients;
import io.smoibridge.service.ledger.KafkaLedgerSource;
import io.smoibridge.service.topics.TopicFacts;
import io.smoibridge.service.topics.TopicSnapshot;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** A real cluster. It makes its clients when they are first needed. For one thread. */
public final class KafkaCluster implements Cluster, AutoCloseable {
    private final KafkaClients clients;
    private final Admin admin;
    private final String group;
    private final Map<String, TopicFacts> topics;
    private @Nullable KafkaLedgerSource reader;
    private @Nullable Producer<byte[], byte[]> producer;

    public KafkaCluster(KafkaConfig config, Admin admin, TopicSnapshot topics) {
        this.clients = new KafkaClients(config);
        this.admin = admin;
        this.group = config.groupId();
        this.topics = topics.topics();
    }

    @Override
    public Map<String, TopicFacts> topics() {
        return topics;
    }

    @Override
    public Map<TopicPartition, OffsetAndMetadata> commits() {
        return Futures.await(admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata());
    }

    @Override
    public long start(TopicPartition partition) {
        return offset(partition, OffsetSpec.earliest(), IsolationLevel.READ_UNCOMMITTED);
    }

    @Override
    public long end(TopicPartition partition, IsolationLevel isolation) {
        return offset(partition, OffsetSpec.latest(), isolation);
    }

    @Override
    public long offsetAt(TopicPartition partition, long millis) {
        long end = end(partition, IsolationLevel.READ_UNCOMMITTED);
        long found = offset(partition, OffsetSpec.forTimestamp(Math.max(0, millis)), IsolationLevel.READ_UNCOMMITTED);
        return found < 0 ? end : found;
    }

    private long offset(TopicPartition partition, OffsetSpec which, IsolationLevel isolation) {
        return Futures.await(admin.listOffsets(Map.of(partition, which), new ListOffsetsOptions(isolation))
                        .partitionResult(partition))
                .offset();
    }

    @Override
    public void read(TopicPartition partition, long from, long end, Consumer<ConsumerRecord<byte[], byte[]>> records) {
        if (from < end) {
            reader().read(partition, from, end, () -> true, record -> {
                        if (record.offset() < end) {
                            records.accept(record);
                        }
                    })
                    .block();
        }
    }

    @Override
    public List<ConsumerRecord<byte[], byte[]>> readUncommitted(TopicPartition partition, long from, long end) {
        return from < end
                ? requireNonNull(reader().readUncommitted(partition, from, end).block())
                : List.of();
    }

    private KafkaLedgerSource reader() {
        if (reader == null) {
            reader = new KafkaLedgerSource(clients, admin);
        }
        return reader;
    }

    @Override
    public void write(List<ProducerRecord<byte[], byte[]>> records) {
        if (producer == null) {
            producer = clients.toolProducer();
        }
        List<Future<RecordMetadata>> sent = new ArrayList<>();
        for (ProducerRecord<byte[], byte[]> record : records) {
            Future<RecordMetadata> ack = producer.send(record);
            sent.add(ack);
            // A send that failed at once has waited out the patience, and so would each after it.
            if (ack.isDone()) {
                Futures.await(ack);
            }
        }
        sent.forEach(Futures::await);
    }

    @Override
    public void commit(Map<TopicPartition, OffsetAndMetadata> offsets) {
        Futures.await(admin.alterConsumerGroupOffsets(group, offsets).all());
    }

    @Override
    public void close() {
        if (reader != null) {
            reader.close();
        }
        if (producer != null) {
            producer.close(Duration.ZERO);
        }
    }
}
