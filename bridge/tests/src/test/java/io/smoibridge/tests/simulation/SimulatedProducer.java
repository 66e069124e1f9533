package io.smoibridge.tests.simulation;

import io.smoibridge.service.commit.TransactionalProducer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.CommitFailedException;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.ProducerFencedException;
import reactor.core.publisher.Mono;

/** A transactional producer. Like Kafka's, it may keep its records to itself until the commit flushes them. */
final class SimulatedProducer implements TransactionalProducer {

    /** How a commit can go wrong. */
    enum Mishap {
        /** It fails, and its transaction stays open until it is fenced or times out. */
        FAILS,
        /** It happens, and is reported as failed. */
        FAILS_YET_COMMITS,
        /** It does not reach the broker in time. */
        TIMES_OUT,
        /** It happens, and the answer is lost. */
        TIMES_OUT_YET_COMMITS,

        /** It is confirmed, and stays open in some of its partitions until it is aborted. */
        HANGS;

        static final List<Mishap> PASSING = List.of(FAILS, FAILS_YET_COMMITS, TIMES_OUT, TIMES_OUT_YET_COMMITS);
    }

    private final World world;
    private final SimulatedKafka kafka;
    private final SimulatedGroup group;
    private final SimulatedProcess process;
    private final SimulatedKafka.ProducerState state;
    private final Queue<Mishap> mishaps;
    private final List<Runnable> unflushed = new ArrayList<>();
    private SimulatedKafka.Transaction transaction;
    private int epoch;

    SimulatedProducer(
            World world,
            SimulatedKafka kafka,
            SimulatedGroup group,
            SimulatedProcess process,
            String transactionalId,
            Queue<Mishap> mishaps) {
        this.world = world;
        this.kafka = kafka;
        this.group = group;
        this.process = process;
        this.state = kafka.producer(transactionalId);
        this.mishaps = mishaps;
    }

    @Override
    public Mono<Void> init() {
        return call(() -> {
            state.fence();
            epoch = state.epoch;
        });
    }

    @Override
    public void begin() {
        transaction = null;
        unflushed.clear();
    }

    @Override
    public Supplier<RecordMetadata> send(ProducerRecord<byte[], byte[]> record) {
        AtomicReference<RecordMetadata> appended = new AtomicReference<>();
        unflushed.add(() -> appended.set(transaction().append(record)));
        return appended::get;
    }

    @Override
    public Mono<Void> sendOffsets(Map<TopicPartition, OffsetAndMetadata> offsets, ConsumerGroupMetadata member) {
        return process.at(SimulatedProcess.Moment.BEFORE_OFFSETS).then(call(() -> {
            if (world.chance(30)) {
                flush();
            }
            SimulatedKafka.Transaction current = transaction();
            if (!group.accepts(member)) {
                throw new CommitFailedException();
            }
            current.add(offsets);
        }));
    }

    @Override
    public Mono<Void> commit() {
        return process.at(SimulatedProcess.Moment.BEFORE_COMMIT)
                .then(call(this::flush))
                .then(call(this::end))
                .then(process.at(SimulatedProcess.Moment.AFTER_COMMIT));
    }

    @Override
    public Mono<Void> abort() {
        return call(() -> transaction().end(false));
    }

    @Override
    public boolean mayHaveStrayRequest() {
        return world.chance(2);
    }

    @Override
    public void close() {
        unflushed.clear();
    }

    private void flush() {
        unflushed.forEach(Runnable::run);
        unflushed.clear();
    }

    private void end() {
        SimulatedKafka.Transaction current = transaction();
        Mishap mishap = mishaps.poll();
        if (mishap == Mishap.HANGS) {
            world.note("a transaction of " + process + " hangs");
            current.hang();
            return;
        }
        if (mishap != Mishap.FAILS && mishap != Mishap.TIMES_OUT) {
            current.end(true);
        }
        if (mishap != null) {
            world.note("a commit of " + process + ": " + mishap);
            throw mishap == Mishap.FAILS || mishap == Mishap.FAILS_YET_COMMITS
                    ? new KafkaException("The commit failed")
                    : new org.apache.kafka.common.errors.TimeoutException("The commit timed out");
        }
    }

    private SimulatedKafka.Transaction transaction() {
        if (epoch != state.epoch) {
            throw new ProducerFencedException("There is a newer epoch");
        }
        if (transaction == null && kafka.hangs(state)) {
            throw new KafkaException("The last transaction is still open");
        }
        if (transaction == null) {
            transaction = kafka.begin(state);
        }
        return transaction;
    }

    private Mono<Void> call(Runnable atBroker) {
        return process.call(kafka::latency, () -> Mono.fromRunnable(atBroker));
    }
}
