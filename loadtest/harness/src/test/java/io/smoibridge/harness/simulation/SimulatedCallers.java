package io.smoibridge.harness.simulation;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.simulator.Simulator;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Puts top-ups, queries, retries and mistakes for a few subscribers on the request topic, in bursts. */
final class SimulatedCallers {

    private static final int SUBSCRIBERS = 7;

    private final World world;
    private final SimulatedKafka kafka;
    private final List<Request> topUps = new ArrayList<>();
    private int sent;

    SimulatedCallers(World world, SimulatedKafka kafka) {
        this.world = world;
        this.kafka = kafka;
    }

    void sendBurst() {
        for (int left = 1 + world.random().nextInt(world.chance(10) ? 40 : 8); left > 0; left--) {
            Request request = next("r" + sent++);
            kafka.produce(new ProducerRecord<>(
                    Setup.NAMES.requests(), Requests.keyOf(request).getBytes(UTF_8), Wire.REQUEST.avro(request)));
        }
    }

    int sent() {
        return sent;
    }

    private Request next(String id) {
        String msisdn = Simulator.msisdn(world.random().nextInt(SUBSCRIBERS));
        if (topUps.isEmpty() || world.chance(55)) {
            Request topUp = Requests.topUp(id, msisdn, 1 + world.random().nextInt(1_000));
            if (world.chance(5)) {
                topUp.setDeadline(world.now().plus(world.upTo(Duration.ofSeconds(1))));
            }
            topUps.add(topUp);
            return topUp;
        }
        if (world.chance(35)) {
            return Requests.query(id, msisdn);
        }
        // The latest is likely to be in flight still.
        Request earlier = world.chance(50) ? topUps.get(topUps.size() - 1) : world.pick(topUps);
        return world.chance(95) || earlier.getDeadline() != null
                ? earlier
                : Requests.topUp(earlier.getRequestId(), Requests.keyOf(earlier), 5_000);
    }
}
