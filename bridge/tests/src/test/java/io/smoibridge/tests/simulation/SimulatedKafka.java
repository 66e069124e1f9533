package io.smoibridge.tests.simulation;

import io.smoibridge.service.topics.TopicFacts;
import io.smoibridge.service.topics.TopicSnapshot;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Utils;
import reactor.core.publisher.Mono;

/** The brokers: topics, the group's offsets, and the transactions that write to both. */
final class SimulatedKafka {

    /** One transaction, from its first record or offset at the broker. */
    final class Transaction {
        private final Map<SimulatedLog, SimulatedLog.Fate> logs = new LinkedHashMap<>();
        private final Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
        private final List<Runnable> waiting = new ArrayList<>();

        private boolean ended;

        RecordMetadata append(ProducerRecord<byte[], byte[]> record) {
            SimulatedLog log = logFor(record);
            long offset =
                    log.append(record, world.millis(), logs.computeIfAbsent(log, first -> new SimulatedLog.Fate()));
            return new RecordMetadata(new TopicPartition(record.topic(), 0), offset, 0, world.millis(), 0, 0);
        }

        void add(Map<TopicPartition, OffsetAndMetadata> more) {
            offsets.putAll(more);
        }

        /** As far as its coordinator knows. */
        boolean isOpen() {
            return !ended;
        }

        void end(boolean commit) {
            if (!ended) {
                ended = true;
                mark(commit, () -> true);
            }
        }

        /** The coordinator confirms the commit, and writes only some of its markers. */
        void hang() {
            ended = true;
            mark(true, () -> world.chance(50));
        }

        private void mark(boolean commit, BooleanSupplier reaches) {
            for (SimulatedLog log : List.copyOf(logs.keySet())) {
                if (reaches.getAsBoolean()) {
                    SimulatedLog.Fate fate = logs.remove(log);
                    fate.open = false;
                    fate.committed = commit;
                    log.appendMarker();
                }
            }
            if (reaches.getAsBoolean()) {
                committed.putAll(commit ? offsets : Map.of());
                offsets.clear();
                waiting.forEach(Runnable::run);
                waiting.clear();
            }
            if (logs.isEmpty() && offsets.isEmpty()) {
                open.remove(this);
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
    private final Map<String, Uuid> ids = new HashMap<>();
    private long awayUntil;
    private long staleLeaderUntil;

    SimulatedKafka(World world, Duration transactionTimeout) {
        this.world = world;
        this.transactionTimeout = transactionTimeout;
    }

    /** The same cluster, as its disks are now. */
    SimulatedKafka backUp() {
        SimulatedKafka copy = new SimulatedKafka(world, transactionTimeout);
        topics.forEach((name, logs) -> copy.topics.put(
                name,
                new ArrayList<>(logs.stream()
                        .map(log -> log.snapshot(log.highWatermark()))
                        .toList())));
        copy.ids.putAll(ids);
        copy.committed.putAll(committed);
        return copy;
    }

    /** Another cluster, with the committed records of those topics up to a time for each partition, and no offsets. */
    SimulatedKafka mirror(Predicate<String> mirrored, LongSupplier upTo) {
        SimulatedKafka copy = new SimulatedKafka(world, transactionTimeout);
        topics.forEach((name, logs) -> {
            copy.ensure(name, logs.size());
            for (int number = 0; number < logs.size() && mirrored.test(name); number++) {
                long time = upTo.getAsLong();
                logs.get(number).fetch(0, Integer.MAX_VALUE).records().stream()
                        .takeWhile(record -> record.timestamp() <= time)
                        .forEach(record -> copy.produce(new ProducerRecord<>(
                                name,
                                record.partition(),
                                record.timestamp(),
                                record.key(),
                                record.value(),
                                record.headers())));
            }
        });
        return copy;
    }

    /** Deletes the topic, and makes it anew. */
    void replace(String topic) {
        ids.remove(topic);
        ensure(topic, topics.remove(topic).size());
    }

    /** The partition loses all from that offset on. */
    void truncate(TopicPartition partition, long end) {
        topics.get(partition.topic()).set(partition.partition(), log(partition).snapshot(end));
    }

    void prune(String topic, long before) {
        topics.get(topic).forEach(log -> log.prune(before));
    }

    void commit(Map<TopicPartition, OffsetAndMetadata> offsets) {
        committed.putAll(offsets);
    }

    /** A producer cannot go on while one of its transactions hangs. */
    boolean hangs(ProducerState producer) {
        return producer.latest != null && !producer.latest.isOpen() && open.contains(producer.latest);
    }

    /** As Kafka's own tool would. Returns whether any hung. */
    boolean abortHanging() {
        List<Transaction> hanging =
                open.stream().filter(transaction -> !transaction.isOpen()).toList();
        hanging.forEach(transaction -> transaction.mark(false, () -> true));
        return !hanging.isEmpty();
    }

    /** Makes the topic, or adds partitions to it. */
    void ensure(String topic, int partitions) {
        ids.computeIfAbsent(
                topic,
                absent -> new Uuid(world.random().nextLong(), world.random().nextLong()));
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
                        name, ids.get(name), logs.size(), 1, true, true, 1 << 20, Map.of("cleanup.policy", "delete"))));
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
