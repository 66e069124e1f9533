package io.smoibridge.harness.bench;

import io.smoibridge.harness.kafka.TopicMaker;
import io.smoibridge.harness.stack.Caller;
import io.smoibridge.harness.stack.Names;
import io.smoibridge.harness.stack.Partitioner;
import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.simulator.Simulator;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.UUID;
import java.util.function.IntFunction;
import java.util.function.IntSupplier;
import org.apache.kafka.clients.producer.ProducerRecord;

/** A request topic with top-ups in Avro, with random UUIDs as ids, for subscribers drawn evenly at random. For one thread. */
final class Backlog implements AutoCloseable {
    static final int PARTITIONS = 6;
    static final int KEYS = 100_000;

    final Names names;
    final int partitions;
    final int keys;
    private final Stage stage;
    private final Caller caller;
    private final SplittableRandom subscribers = new SplittableRandom(1);
    private final SplittableRandom ids = new SplittableRandom(2);
    private int size;

    Backlog(Stage stage, int partitions, int keys) {
        this.stage = stage;
        this.names = new Names(stage.freshName());
        this.partitions = partitions;
        this.keys = keys;
        TopicMaker.ensure(stage.admin, names.requests(), partitions, Map.of());
        this.caller = new Caller(stage.broker.bootstrapServers(), names.requests());
    }

    Backlog add(int requests) {
        return add(requests, () -> subscribers.nextInt(keys));
    }

    /** Returns once Kafka has them. */
    Backlog add(int requests, IntSupplier subscriber) {
        for (int i = 0; i < requests; i++) {
            caller.post(next(subscriber.getAsInt()));
        }
        caller.flush();
        size += requests;
        return this;
    }

    /** In one transaction, so that a running bridge sees none until all are there. */
    void addAtOnce(int requests, Partitioner partitioner) {
        addAtOnce(requests, partitioner, i -> next(subscribers.nextInt(keys)));
    }

    /** The same for requests of the caller's making. */
    void addAtOnce(int requests, Partitioner partitioner, IntFunction<Request> source) {
        size += requests;
        Caller.inOneTransaction(stage.broker.bootstrapServers(), names.requests(), sender -> {
            for (int i = 0; i < requests; i++) {
                Request request = source.apply(i);
                String key = Requests.keyOf(request);
                sender.post(new ProducerRecord<>(
                        names.requests(),
                        partitioner.partition(key, i, partitions),
                        partitioner.key(key),
                        Wire.REQUEST.avro(request)));
            }
        });
    }

    private Request next(int subscriber) {
        return Requests.topUp(new UUID(ids.nextLong(), ids.nextLong()).toString(), Simulator.msisdn(subscriber), 1);
    }

    int size() {
        return size;
    }

    @Override
    public void close() {
        caller.close();
        stage.deleteTopics(names.requests());
    }
}
