package io.smoibridge.service.smp;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.netty.channel.EventLoopGroup;
import io.smoibridge.client.SmoiClient;
import io.smoibridge.codec.mml.Message;
import io.smoibridge.service.config.Configuration;
import io.smoibridge.service.context.PipelineContext;
import io.smoibridge.service.metrics.BridgeMetrics;
import io.smoibridge.service.time.PipelineThread;
import io.smoibridge.service.time.Time;
import io.smoibridge.service.tracing.Tracing;
import io.smoibridge.simulator.Simulator;
import io.smoibridge.simulator.SimulatorSettings;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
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
        Configuration config = Configuration.parse(
                "kafka.bootstrap.servers: 127.0.0.1:1\nsmp: {user: demo, password: demo, endpoints: '127.0.0.1:"
                        + smp.port() + "'}",
                "test",
                Map.of());
        try (SmoiClient client = SmoiClient.start(config.client(), loop.next())) {
            client.status().filter(status -> status.sessions() == 8).blockFirst(Duration.ofMinutes(1));
            smp.faults().loseSessions(connection);

            thread.execute(() -> openTheBreaker(config, new SmoiClientTransport(client, thread)));
            assertThat(trial).succeedsWithin(Duration.ofMinutes(1));

            for (int session = 0; session < 8; session++) {
                List<Message> ack = client.execute("MODI PPS BALANCE", Map.of("MSISDN", MSISDN, "INCRMENT", 1))
                        .block();
                assertThat(ack.get(0).retn()).isZero();
            }
        }
    }

    private void openTheBreaker(Configuration config, SmpTransport client) {
        BridgeMetrics metrics = new BridgeMetrics(new SimpleMeterRegistry(), config.rules());
        Smp whole = new Smp(
                client,
                config.client(),
                config.flow(),
                config.cluster().window(),
                new PipelineContext(thread, Time.SYSTEM, metrics, Tracing.OFF));
        PermitLane lane = whole.lane("route");
        Permit.Holder subscriber = new Permit.Holder() {
            @Override
            public void granted(Permit permit) {
                permit.trySend();
            }

            @Override
            public byte[] key() {
                return MSISDN.getBytes(UTF_8);
            }
        };
        while (whole.sickness().isEmpty()) {
            Permit write = lane.acquire(subscriber, true);
            write.failed(false, "a fault");
            write.release();
        }
        lane.acquire(trial::complete, true);
    }
}
