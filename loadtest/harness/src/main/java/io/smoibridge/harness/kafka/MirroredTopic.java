package io.smoibridge.harness.kafka;

import static java.util.Objects.requireNonNull;

import io.smoibridge.harness.host.Waits;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;

/** One topic of a {@link Mirror}. For one thread at a time. */
final class MirroredTopic implements AutoCloseable {
    /** MirrorMaker leaves these to the target cluster. So the copy of a ledger is dated by its records. */
    private static final Set<String> NOT_COPIED =
            Set.of("message.timestamp.type", "min.insync.replicas", "unclean.leader.election.enable");

    private static final Duration LOOK_FOR_PARTITIONS = Duration.ofSeconds(1);

    private record Read(ConsumerRecord<byte[], byte[]> record, long atNanos) {}

    private final String name;
    private final Admin source;
    private final Admin target;
    private final TopicReader reader;
    private final Producer<byte[], byte[]> producer;
    private final Map<TopicPartition, Deque<Read>> waiting = new HashMap<>();
    private final Map<TopicPartition, List<Long>> copied = new HashMap<>();
    private int partitions;

    MirroredTopic(String name, Admin source, Admin target, TopicReader reader, Producer<byte[], byte[]> producer) {
        this.name = name;
        this.source = source;
        this.target = target;
        this.reader = reader;
        this.producer = producer;
    }

    void copyUpTo(Map<TopicPartition, Long> ends) {
        reader.readToEnd(this::hold);
        matchPartitions();
        send(read -> read.record().offset() < ends.getOrDefault(partitionOf(read.record()), Long.MAX_VALUE));
    }

    void follow(Duration lag, BooleanSupplier goOn) {
        while (goOn.getAsBoolean()) {
            reader.findPartitions();
            matchPartitions();
            long start = System.nanoTime();
            while (goOn.getAsBoolean() && System.nanoTime() - start < LOOK_FOR_PARTITIONS.toNanos()) {
                reader.poll(this::hold);
                send(read -> System.nanoTime() - read.atNanos() >= lag.toNanos());
            }
        }
    }

    List<Long> copied(TopicPartition partition) {
        return List.copyOf(copied.getOrDefault(partition, List.of()));
    }

    private void hold(ConsumerRecord<byte[], byte[]> record) {
        waiting.computeIfAbsent(partitionOf(record), absent -> new ArrayDeque<>())
                .add(new Read(record, System.nanoTime()));
    }

    private void send(Predicate<Read> due) {
        List<Future<?>> sent = new ArrayList<>();
        waiting.forEach((partition, queue) -> {
            while (!queue.isEmpty() && due.test(queue.getFirst())) {
                ConsumerRecord<byte[], byte[]> record = queue.removeFirst().record();
                sent.add(producer.send(new ProducerRecord<>(
                        name, record.partition(), record.timestamp(), record.key(), record.value(), record.headers())));
                copied.computeIfAbsent(partition, absent -> new ArrayList<>()).add(record.offset());
            }
        });
        sent.forEach(each -> Waits.result("the copy of " + name, each));
    }

    private void matchPartitions() {
        var described = Waits.result(name, source.describeTopics(List.of(name)).allTopicNames());
        int wanted = requireNonNull(described.get(name)).partitions().size();
        if (partitions == 0) {
            TopicMaker.ensure(target, name, wanted, settings());
        } else if (wanted > partitions) {
            Waits.result(
                    "more partitions of " + name,
                    target.createPartitions(Map.of(name, NewPartitions.increaseTo(wanted)))
                            .all());
        }
        partitions = wanted;
    }

    private Map<String, String> settings() {
        ConfigResource topic = new ConfigResource(ConfigResource.Type.TOPIC, name);
        var described =
                Waits.result(name, source.describeConfigs(List.of(topic)).all());
        return requireNonNull(described.get(topic)).entries().stream()
                .filter(entry -> entry.source() == ConfigEntry.ConfigSource.DYNAMIC_TOPIC_CONFIG)
                .filter(entry -> !NOT_COPIED.contains(entry.name()))
                .collect(Collectors.toMap(ConfigEntry::name, ConfigEntry::value));
    }

    private static TopicPartition partitionOf(ConsumerRecord<?, ?> record) {
        return new TopicPartition(record.topic(), record.partition());
    }

    @Override
    public void close() {
        reader.close();
    }
}
