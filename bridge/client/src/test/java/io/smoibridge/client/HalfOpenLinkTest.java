package io.smoibridge.client;

import static io.smoibridge.client.Rig.LONG;
import static io.smoibridge.client.Rig.SHORT;
import static io.smoibridge.client.Rig.until;
import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.codec.mml.Message;
import io.smoibridge.simulator.Simulator;
import io.smoibridge.simulator.SimulatorSettings;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class HalfOpenLinkTest {
    @RegisterExtension
    final Rig rig = new Rig();

    @Test
    void withAnEchoAnIdleLinkIsReplacedBeforeAnyCommandIsLostOnIt() throws Exception {
        Simulator smp = rig.simulator(SimulatorSettings.builder().echoHeartbeats(true));
        Proxy proxy = rig.own(new Proxy(smp.port()));
        SmoiClient client = ready(proxy);
        until(() -> smp.stats().heartbeats() >= 3);

        proxy.forgetConnections();
        until(() -> smp.stats().logins() >= 2 && client.capacity() > 0);

        assertThat(Outcome.ofTopUp(client).only().retn()).isZero();
        assertThat(rig.warnings()).anyMatch(line -> line.contains("no echo"));
    }

    @Test
    void withoutAnEchoItCostsOneTimeOutAndOnlyTheReadIsSentAgain() throws Exception {
        Simulator smp = rig.simulator(SimulatorSettings.builder().echoHeartbeats(false));
        Proxy proxy = rig.own(new Proxy(smp.port()));
        SmoiClient client = ready(proxy);

        proxy.forgetConnections();
        Outcome write = Outcome.ofTopUp(client);
        List<Message> read = client.execute("DISP PPS ACNTINFO", Map.of("MSISDN", Simulator.msisdn(1)))
                .block(LONG);

        assertThat(write.failure(UnansweredException.class).linkSuspect()).isTrue();
        assertThat(read.get(0).retn()).isZero();
        assertThat(smp.journal().changes()).isZero();
        assertThat(rig.warnings()).anyMatch(line -> line.contains("no answer to a command"));
    }

    private SmoiClient ready(Proxy proxy) {
        return rig.ready(
                Rig.settings(proxy.endpoint()).ackTimeout(SHORT.multipliedBy(2)).heartbeat(Duration.ofMillis(50)));
    }
}
