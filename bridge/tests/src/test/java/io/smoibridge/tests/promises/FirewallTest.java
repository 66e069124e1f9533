package io.smoibridge.tests.promises;

import static io.smoibridge.tests.promises.Steps.ALICE;
import static io.smoibridge.tests.promises.Steps.assertAllSucceeded;
import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import io.smoibridge.harness.host.LoopbackProxy;
import io.smoibridge.harness.host.Ports;
import io.smoibridge.harness.kafka.EmbeddedBroker;
import io.smoibridge.harness.stack.Requests;
import io.smoibridge.simulator.SimulatorSettings;
import io.smoibridge.tests.fixture.Rig;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.LoggerFactory;

/** The bridge reaches Kafka through a proxy, and the test's own clients reach it directly. */
class FirewallTest {
    private final int behind = Ports.free();
    private final int inFront = Ports.free();
    private final Logger logger = (Logger) LoggerFactory.getLogger("io.smoibridge.service");
    private final ListAppender<ILoggingEvent> log = new ListAppender<>();

    @Test
    void connectionsThatFallSilentAreReplacedAndNoTransactionIsBlamed(@TempDir Path folder) {
        log.start();
        logger.addAppender(log);
        try (LoopbackProxy firewall = LoopbackProxy.start(inFront, behind);
                EmbeddedBroker broker = startBroker(folder);
                Rig rig = new Rig(broker, SimulatorSettings.builder().build())) {
            rig.settings().set("kafka.bootstrap.servers", address(inFront));
            rig.startBridge();
            rig.ask(Requests.topUp("before", ALICE, 5));

            firewall.silence();
            rig.ask(Requests.topUp("after", ALICE, 5));

            assertAllSucceeded(rig, 2);
        } finally {
            logger.detachAppender(log);
        }
        assertThat(log.list)
                .extracting(ILoggingEvent::getFormattedMessage)
                .anyMatch(line -> line.contains("Reaching Kafka at " + address(inFront)))
                .noneMatch(line -> line.contains("smoi-bridge recover"));
    }

    private EmbeddedBroker startBroker(Path folder) {
        int direct = Ports.free();
        String controller = address(Ports.free());
        String listeners = "PLAINTEXT://" + address(direct) + ",CONTROLLER://" + controller + ",FAR://";
        return EmbeddedBroker.in(folder)
                .listen(Ports.LOOPBACK, direct)
                .set("listeners", listeners + address(behind))
                .set("advertised.listeners", listeners + address(inFront))
                .set("controller.quorum.voters", "1@" + controller)
                .set("listener.security.protocol.map", "CONTROLLER:PLAINTEXT,PLAINTEXT:PLAINTEXT,FAR:PLAINTEXT")
                .start();
    }

    private static String address(int port) {
        return Ports.LOOPBACK + ":" + port;
    }
}
