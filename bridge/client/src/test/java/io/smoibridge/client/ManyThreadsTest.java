package io.smoibridge.client;

import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.codec.catalogue.Catalogue;
import io.smoibridge.codec.catalogue.CommandSpec;
import io.smoibridge.codec.mml.Command;
import io.smoibridge.codec.mml.Value;
import io.smoibridge.simulator.Fault;
import io.smoibridge.simulator.Simulator;
import io.smoibridge.simulator.SimulatorSettings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class ManyThreadsTest {
    private static final int THREADS = 8;
    private static final int EACH = 10_000;

    @RegisterExtension
    final Rig rig = new Rig();

    /** Each account has a balance of its own, so an ACK that goes astray shows. Ids run out several times on the way. */
    @Test
    void eachOfEightThreadsGetsItsOwnTenThousandAnswers() throws Exception {
        Simulator smp = rig.simulator(SimulatorSettings.builder().jitter(Duration.ofMillis(2)));
        smp.faults().withProbability(0.01, Fault.doubleAck());
        SmoiClient client = rig.ready(
                Rig.settings(smp).connections(2).sessionsPerConnection(4).idsPerConnection(15_000));
        CyclicBarrier start = new CyclicBarrier(THREADS);
        ExecutorService threads = Executors.newFixedThreadPool(THREADS);
        rig.<AutoCloseable>own(threads::shutdownNow);

        List<Future<Long>> rightAnswers = IntStream.range(0, THREADS)
                .mapToObj(thread -> threads.submit(() -> {
                    start.await();
                    return topUpAll(client, thread * EACH);
                }))
                .toList();

        for (Future<Long> right : rightAnswers) {
            assertThat(right.get()).isEqualTo(EACH);
        }
        assertThat(smp.journal().changes()).isEqualTo(THREADS * EACH);
        assertThat(smp.stats().connectionsAccepted()).isGreaterThanOrEqualTo(6);
        assertThat(smp.stats().lastViolation()).isNull();
        assertThat(client.inFlight()).isZero();
    }

    /** Submits them all from the calling thread before it waits for any. */
    private static long topUpAll(SmoiClient client, int first) {
        CommandSpec spec = Catalogue.confirmed().find("MODI PPS BALANCE");
        List<CompletableFuture<Boolean>> dispatcher = new ArrayList<>();
        for (int account = first; account < first + EACH; account++) {
            Command topUp =
                    spec.bind(Map.of("MSISDN", Value.text(Simulator.msisdn(account)), "INCRMENT", Value.text("1")));
            String balance = String.valueOf(Simulator.openingBalance(account) + 1);
            dispatcher.add(client.send(client.prepare(spec, topUp, null))
                    .single()
                    .map(ack -> balance.equals(ack.params().get("LASTBALANCE")))
                    .toFuture());
        }
        return dispatcher.stream().filter(CompletableFuture::join).count();
    }
}
