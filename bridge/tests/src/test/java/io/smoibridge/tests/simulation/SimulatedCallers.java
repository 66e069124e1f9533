package io.smoibridge.tests.simulation;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.smoibridge.harness.stack.Partitioner;
import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.simulator.Simulator;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Puts top-ups, queries, retries and mistakes on the request topics in bursts, by several partitioners. */
final class SimulatedCallers {
    /** Holds the record's number, and comes back with its reply. */
    private static final String NUMBER = "kafka_correlationId";

    private static final int SUBSCRIBERS = 7;

    private record FirstTry(String topic, String key, Request request, int partition, long retryUntil) {}

    private final Site site;
    private final World world;
    private final List<Partitioner> partitioners;
    private final List<FirstTry> topUps = new ArrayList<>();
    private final List<Request> sent = new ArrayList<>();
    private int firstSubscriber;

    SimulatedCallers(Site site, List<Partitioner> partitioners) {
        this.site = site;
        this.world = site.world;
        this.partitioners = partitioners;
    }

    /** For a request record, or a reply. */
    static int numberOf(ConsumerRecord<?, ?> record) {
        return ByteBuffer.wrap(record.headers().lastHeader(NUMBER).value()).getInt();
    }

    void sendBurst() {
        // A caller retries only within the window.
        topUps.removeIf(first -> world.millis() > first.retryUntil());
        for (int left = 1 + world.random().nextInt(world.chance(10) ? 40 : 8); left > 0; left--) {
            sendOne("r" + sent.size());
        }
    }

    void retryAll() {
        topUps.removeIf(first -> world.millis() > first.retryUntil());
        topUps.forEach(first -> send(first.topic(), first.key(), first.request()));
    }

    /** One subscriber falls silent, and another begins. */
    void changeSubscribers() {
        firstSubscriber++;
    }

    /** The other writes are not protected, and so are not tried again. */
    void retryOnly(Predicate<Request> known) {
        topUps.removeIf(first -> !known.test(first.request()));
    }

    /** By their number. */
    List<Request> sent() {
        return sent;
    }

    private void sendOne(String id) {
        String topic = world.pick(site.setup.requestTopics());
        String key = anySubscriber();
        if (topUps.isEmpty() || world.chance(55)) {
            // A key need not be the request's own MSISDN.
            Request topUp = Requests.topUp(
                    id,
                    world.chance(15) ? anySubscriber() : key,
                    1 + world.random().nextInt(1_000));
            if (world.chance(5)) {
                topUp.setDeadline(world.now().plus(world.upTo(Duration.ofSeconds(1))));
            }
            topUps.add(new FirstTry(
                    topic,
                    key,
                    topUp,
                    send(topic, key, topUp),
                    world.millis() + site.setup.window().toMillis()));
        } else if (world.chance(35)) {
            send(topic, key, Requests.query(id, key));
        } else {
            // The latest is likely to be in flight still.
            FirstTry first = world.chance(50) ? topUps.get(topUps.size() - 1) : world.pick(topUps);
            Request request = first.request();
            if (world.chance(95)
                    || request.getDeadline() != null
                    || first.partition() >= site.kafka.partitions(first.topic())) {
                send(first.topic(), first.key(), request);
            } else {
                Request other = Requests.topUp(request.getRequestId(), Requests.keyOf(request), 5_000);
                produce(first.topic(), first.partition(), first.key().getBytes(UTF_8), other);
            }
        }
    }

    private String anySubscriber() {
        return Simulator.msisdn(firstSubscriber + world.random().nextInt(SUBSCRIBERS));
    }

    private int send(String topic, String key, Request request) {
        Partitioner partitioner = world.pick(partitioners);
        int partition = partitioner.partition(key, sent.size(), site.kafka.partitions(topic));
        produce(topic, partition, partitioner.key(key), request);
        return partition;
    }

    private void produce(String topic, int partition, byte[] key, Request request) {
        ProducerRecord<byte[], byte[]> record = new ProducerRecord<>(topic, partition, key, Wire.REQUEST.avro(request));
        record.headers()
                .add(
                        NUMBER,
                        ByteBuffer.allocate(Integer.BYTES).putInt(sent.size()).array());
        sent.add(request);
        site.kafka.produce(record);
    }
}
