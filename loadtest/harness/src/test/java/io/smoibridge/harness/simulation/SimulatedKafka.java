package io.smoibridge.harness.simulation;

import io.smoibridge.service.topics.TopicFacts;
import io.smoibridge.service.topics.TopicSnapshot;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Utils;
import reactor.core.publisher.Mono;

/** The brokers: topics, the group's offsets, and the transactions that write to both. */
final class SimulatedKafka {

    /** One transaction, from its first record or offset at the broker. */
    final class Transaction {
        private final SimulatedLog.Fate fate = new SimulatedLog.Fate();
        private final Set<SimulatedLog> logs = new LinkedHashSet<>();
        private final Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
        private final List<Runnable> waiting = new ArrayList<>();

        long append(ProducerRecord<byte[], byte[]> record) {
            SimulatedLog log = logFor(record);
            logs.add(log);
            return log.append(record, world.millis(), fate);
        }

        void add(Map<TopicPartition, OffsetAndMetadata> more) {
            offsets.putAll(more);
        }

        boolean isOpen() {
            return fate.open;
        }

        boolean isCommitted() {
            return fate.committed;
        }

        void end(boolean commit) {
            if (fate.open) {
                fate.open = false;
                fate.committed = commit;
                open.remove(this);
                if (commit) {
                    committed.putAll(offsets);
                }
                logs.forEach(SimulatedLog::appendMarker);
                waiting.forEach(Runnable::run);
            }
        }
    }

    /** What the coordinator keeps for one transactional id. */
    static final class ProducerState {
        int epoch;
        Transaction latest;

        void fence() {
            epoch++;
            if (latest != null) {
                latest.end(false);
            }
        }
    }

    private final World world;
    private final Duration transactionTimeout;
    private final Map<String, List<SimulatedLog>> topics = new TreeMap<>();
    private final Map<TopicPartition, OffsetAndMetadata> committed = new HashMap<>();
    private final Map<String, ProducerState> producers = new HashMap<>();
    private final List<Transaction> open = new ArrayList<>();
    private long awayUntil;
    private long staleLeaderUntil;

    SimulatedKafka(World world, Duration transactionTimeout) {
        this.world = world;
        this.transactionTimeout = transactionTimeout;
    }

    /** Makes the topic, or adds partitions to it. */
    void ensure(String topic, int partitions) {
        List<SimulatedLog> logs = topics.computeIfAbsent(topic, absent -> new ArrayList<>());
        while (logs.size() < partitions) {
            logs.add(new SimulatedLog(new TopicPartition(topic, logs.size())));
        }
    }

    int partitions(String topic) {
        return topics.get(topic).size();
    }

    SimulatedLog log(TopicPartition partition) {
        return topics.get(partition.topic()).get(partition.partition());
    }

    TopicSnapshot snapshot() {
        Map<String, TopicFacts> facts = new HashMap<>();
        topics.forEach((name, logs) -> facts.put(
                name,
                new TopicFacts(
                        name,
                        new Uuid(1, name.hashCode()),
                        logs.size(),
                        1,
                        true,
                        true,
                        1 << 20,
                        Map.of("cleanup.policy", "delete"))));
        return new TopicSnapshot(facts);
    }

    /** Outside any transaction. */
    long produce(ProducerRecord<byte[], byte[]> record) {
        return logFor(record).append(record, world.millis(), null);
    }

    /** Partition by partition, in offset order. */
    List<ConsumerRecord<byte[], byte[]>> readCommitted(String topic) {
        return topics.get(topic).stream()
                .flatMap(log -> log.fetch(0, Integer.MAX_VALUE).records().stream())
                .toList();
    }

    ProducerState producer(String transactionalId) {
        return producers.computeIfAbsent(transactionalId, absent -> new ProducerState());
    }

    Transaction begin(ProducerState producer) {
        Transaction transaction = new Transaction();
        producer.latest = transaction;
        open.add(transaction);
        world.after(transactionTimeout, () -> {
            if (transaction.isOpen()) {
                world.note("a transaction timed out");
                producer.fence();
            }
        });
        return transaction;
    }

    Mono<OffsetAndMetadata> stableOffset(TopicPartition partition) {
        return Mono.defer(() -> open.stream()
                .filter(transaction -> transaction.offsets.containsKey(partition))
                .findFirst()
                .map(pending -> Mono.create(ended -> pending.waiting.add(ended::success))
                        .then(stableOffset(partition)))
                .orElseGet(() -> Mono.justOrEmpty(committed.get(partition))));
    }

    Map<TopicPartition, OffsetAndMetadata> commits() {
        return new HashMap<>(committed);
    }

    /** For that long, a broker that no longer leads the ledgers answers for their ends. */
    void answerAsStaleLeader(Duration time) {
        staleLeaderUntil = world.nanoTime() + time.toNanos();
    }

    long endOffset(TopicPartition ledger) {
        long end = log(ledger).highWatermark();
        return world.nanoTime() < staleLeaderUntil ? world.random().nextLong(end + 1) : end;
    }

    boolean isQuiet() {
        return open.isEmpty();
    }

    /** Calls wait until it is back. */
    void goAway(Duration time) {
        awayUntil = world.nanoTime() + time.toNanos();
    }

    Duration latency() {
        return world.latency().plusNanos(Math.max(0, awayUntil - world.nanoTime()));
    }

    private SimulatedLog logFor(ProducerRecord<byte[], byte[]> record) {
        List<SimulatedLog> logs = topics.get(record.topic());
        return logs.get(
                record.partition() != null
                        ? record.partition()
                        : record.key() == null ? 0 : Utils.toPositive(Utils.murmur2(record.key())) % logs.size());
    }
}
