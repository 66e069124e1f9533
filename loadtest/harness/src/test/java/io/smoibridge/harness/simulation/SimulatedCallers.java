package io.smoibridge.harness.simulation;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.smoibridge.harness.stack.Partitioner;
import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.simulator.Simulator;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Puts top-ups, queries, retries and mistakes on the request topic in bursts, by several partitioners. */
final class SimulatedCallers {

    private static final int SUBSCRIBERS = 7;

    private record FirstTry(Request request, int partition, long sentAt) {}

    private final World world;
    private final SimulatedKafka kafka;
    private final List<Partitioner> partitioners;
    private final List<FirstTry> topUps = new ArrayList<>();
    private int firstSubscriber;
    private int sent;

    SimulatedCallers(World world, SimulatedKafka kafka, List<Partitioner> partitioners) {
        this.world = world;
        this.kafka = kafka;
        this.partitioners = partitioners;
    }

    void sendBurst() {
        // A caller retries only within the window.
        topUps.removeIf(first -> world.millis() - first.sentAt() > Setup.WINDOW.toMillis());
        for (int left = 1 + world.random().nextInt(world.chance(10) ? 40 : 8); left > 0; left--) {
            sendOne("r" + sent++);
        }
    }

    /** One subscriber falls silent, and another begins. */
    void changeSubscribers() {
        firstSubscriber++;
    }

    int sent() {
        return sent;
    }

    private void sendOne(String id) {
        String msisdn = Simulator.msisdn(firstSubscriber + world.random().nextInt(SUBSCRIBERS));
        if (topUps.isEmpty() || world.chance(55)) {
            Request topUp = Requests.topUp(id, msisdn, 1 + world.random().nextInt(1_000));
            if (world.chance(5)) {
                topUp.setDeadline(world.now().plus(world.upTo(Duration.ofSeconds(1))));
            }
            topUps.add(new FirstTry(topUp, send(topUp), world.millis()));
        } else if (world.chance(35)) {
            send(Requests.query(id, msisdn));
        } else {
            // The latest is likely to be in flight still.
            FirstTry first = world.chance(50) ? topUps.get(topUps.size() - 1) : world.pick(topUps);
            Request request = first.request();
            if (world.chance(95) || request.getDeadline() != null) {
                send(request);
            } else {
                // Elsewhere, the reused id could overtake the first try.
                String key = Requests.keyOf(request);
                produce(first.partition(), key.getBytes(UTF_8), Requests.topUp(request.getRequestId(), key, 5_000));
            }
        }
    }

    private int send(Request request) {
        Partitioner partitioner = world.pick(partitioners);
        String key = Requests.keyOf(request);
        int partition = partitioner.partition(key, sent, kafka.partitions(Setup.NAMES.requests()));
        produce(partition, partitioner.key(key), request);
        return partition;
    }

    private void produce(int partition, byte[] key, Request request) {
        kafka.produce(new ProducerRecord<>(Setup.NAMES.requests(), partition, key, Wire.REQUEST.avro(request)));
    }
}
