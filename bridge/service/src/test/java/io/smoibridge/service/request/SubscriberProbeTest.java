package io.smoibridge.service.request;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.netty.channel.EventLoopGroup;
import io.smoibridge.client.SmoiClient;
import io.smoibridge.codec.mml.Message;
import io.smoibridge.service.config.BridgeConfig;
import io.smoibridge.service.flow.CircuitBreaker;
import io.smoibridge.service.flow.InFlightLimiter;
import io.smoibridge.service.flow.Permit;
import io.smoibridge.service.flow.PermitLane;
import io.smoibridge.service.ops.metrics.BridgeMetrics;
import io.smoibridge.service.request.admission.AdmittedRequest;
import io.smoibridge.service.smp.SmoiClientAdapter;
import io.smoibridge.service.smp.Smp;
import io.smoibridge.service.time.PipelineThread;
import io.smoibridge.service.time.Time;
import io.smoibridge.simulator.Simulator;
import io.smoibridge.simulator.SimulatorSettings;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The breaker, the probe and the client, before the simulator. */
class SubscriberProbeTest {
    private static final String MSISDN = Simulator.msisdn(1);

    @AutoClose
    private final Simulator smp = Simulator.start(SimulatorSettings.builder().build());

    private final EventLoopGroup loop = SmoiClient.newEventLoop("test");
    private final CompletableFuture<Permit> trial = new CompletableFuture<>();
    private final PipelineThread thread = PipelineThread.on(loop.next(), trial::completeExceptionally);

    @AfterEach
    void stopTheLoop() {
        loop.shutdownGracefully(0, 2, TimeUnit.SECONDS).syncUninterruptibly();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void noTrialIsRiskedWhileTheSessionsOfOneConnectionAreForgotten(int connection) {
        BridgeConfig config = BridgeConfig.parse(
                "kafka.bootstrap.servers: 127.0.0.1:1\nsmp: {user: demo, password: demo, endpoints: '127.0.0.1:"
                        + smp.port() + "'}",
                "test",
                Map.of());
        try (SmoiClient client = SmoiClient.start(config.smp(), loop.next())) {
            client.status().filter(status -> status.sessions() == 8).blockFirst(Duration.ofMinutes(1));
            smp.faults().loseSessions(connection);

            thread.execute(() -> openTheBreaker(config, new SmoiClientAdapter(client, thread)));
            assertThat(trial).succeedsWithin(Duration.ofMinutes(1));

            for (int session = 0; session < 8; session++) {
                List<Message> ack = client.execute("MODI PPS BALANCE", Map.of("MSISDN", MSISDN, "INCRMENT", 1))
                        .block();
                assertThat(ack.get(0).retn()).isZero();
            }
        }
    }

    private void openTheBreaker(BridgeConfig config, Smp client) {
        SubscriberProbe probe = new SubscriberProbe(client, config.smp().catalogue(), Time.SYSTEM);
        ConsumerRecord<byte[], byte[]> record = new ConsumerRecord<>("requests", 0, 0, MSISDN.getBytes(UTF_8), null);
        probe.aimAt(new AdmittedRequest(record, null, null, null, null, false, null));
        BridgeMetrics metrics = new BridgeMetrics(new SimpleMeterRegistry(), config);
        CircuitBreaker breaker = new CircuitBreaker(probe, 8, thread, Time.SYSTEM, metrics);
        PermitLane lane =
                new InFlightLimiter(config, client::capacity, () -> {}, breaker, thread, Time.SYSTEM).lane("route");
        while (breaker.problem().isEmpty()) {
            Permit write = lane.acquire(Permit::trySend, true);
            write.failed(false, "a fault");
            write.release();
        }
        lane.acquire(trial::complete, true);
    }
}
