package io.smoibridge.harness.search;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.kafka.Broker;
import io.smoibridge.harness.stack.Caller;
import io.smoibridge.harness.stack.Names;
import io.smoibridge.harness.stack.Partitioner;
import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.simulator.Simulator;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.UUID;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;

/** Fills a bridge's topics directly with a day of answered requests, which is much quicker than running them. */
final class History {
    static final Duration LENGTH = Duration.ofHours(23);

    private static final int SUBSCRIBERS = 100_000;
    private static final Names NAMES = Names.STANDARD;

    private final int requests;
    private final Reply toQuery;
    private final Reply toTopUp;

    /** The replies are real ones, and serve as patterns. */
    History(int requests, Reply toQuery, Reply toTopUp) {
        this.requests = requests;
        this.toQuery = toQuery;
        this.toTopUp = toTopUp;
    }

    static String id(int sequence) {
        return new UUID(sequence * 0x9E3779B97F4A7C15L, sequence * 0xC2B2AE3D27D4EB4FL).toString();
    }

    static String key(int sequence) {
        return Simulator.msisdn(sequence % SUBSCRIBERS);
    }

    /** How many requests have the same key as this one. */
    int sharingKeyWith(int sequence) {
        return (requests - 1 - sequence % SUBSCRIBERS) / SUBSCRIBERS + 1;
    }

    /** Half are queries and half top-ups, and half of each are JSON and half Avro. The group is then moved past them. */
    void write(Broker broker) {
        try (Admin admin = broker.admin();
                Caller caller = new Caller(broker.bootstrapServers(), NAMES.requests())) {
            long[] next = ends(admin, caller.partitions());
            SplittableRandom random = new SplittableRandom(1);
            long start = System.currentTimeMillis() - LENGTH.toMillis();
            for (int i = 0; i < requests; i++) {
                boolean query = random.nextBoolean();
                boolean json = random.nextBoolean();
                String key = key(i);
                Request request = query ? Requests.query(id(i), key) : Requests.topUp(id(i), key, 100);
                int partition = Partitioner.JAVA.partition(key, i, next.length);
                Reply reply = query ? toQuery : toTopUp;
                reply.setRequestId(request.getRequestId());
                reply.setSource(new Source(NAMES.requests(), partition, next[partition]++));
                long time = start + LENGTH.toMillis() * i / requests;
                byte[] keyBytes = key.getBytes(UTF_8);
                caller.post(new ProducerRecord<>(
                        NAMES.requests(), partition, time, keyBytes, encode(Wire.REQUEST, request, json)));
                caller.post(new ProducerRecord<>(
                        NAMES.replies(), null, time + 20, keyBytes, encode(Wire.REPLY, reply, json)));
            }
            caller.flush();
            commit(admin, next);
        }
    }

    private static <T> byte[] encode(Wire<T> wire, T value, boolean json) {
        return json ? wire.json(value) : wire.avro(value);
    }

    private static long[] ends(Admin admin, int partitions) {
        return IntStream.range(0, partitions)
                .mapToObj(number -> new TopicPartition(NAMES.requests(), number))
                .mapToLong(partition -> Waits.result(
                                "a partition's end",
                                admin.listOffsets(Map.of(partition, OffsetSpec.latest()))
                                        .partitionResult(partition))
                        .offset())
                .toArray();
    }

    /** Keeps the bridge's own metadata, which tells that it forwards. */
    private static void commit(Admin admin, long[] ends) {
        Map<TopicPartition, OffsetAndMetadata> commits = new HashMap<>(Waits.result(
                "the group's offsets",
                admin.listConsumerGroupOffsets(NAMES.group()).partitionsToOffsetAndMetadata()));
        commits.replaceAll((partition, old) -> new OffsetAndMetadata(ends[partition.partition()], old.metadata()));
        Waits.result(
                "the commit",
                admin.alterConsumerGroupOffsets(NAMES.group(), commits).all());
    }
}
