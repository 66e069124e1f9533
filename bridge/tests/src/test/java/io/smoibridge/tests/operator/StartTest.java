package io.smoibridge.tests.operator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.smoibridge.harness.host.Ports;
import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.stack.BridgeProcess;
import io.smoibridge.service.topics.SetupException;
import io.smoibridge.tests.fixture.LocalBridge;
import io.smoibridge.tests.fixture.Rig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StartTest {

    @AutoClose
    private final Rig rig = new Rig();

    @ParameterizedTest
    @ValueSource(strings = {"classic", "consumer"})
    void anInstanceIsReadyOnlyOnceItHasItsShareOfThePartitionsEvenIfThatIsNone(String protocol) {
        rig.settings().set("kafka.group.protocol", protocol).set("topics.partitions", 2);

        assertThat(partitionsWhenFirstReady()).isEqualTo(2);
        assertThat(partitionsWhenFirstReady()).isEqualTo(1);
        assertThat(partitionsWhenFirstReady()).isZero();
    }

    @Test
    void aCompactedRequestTopicFailsTheCheckAndTheStart() throws IOException {
        rig.createTopic(rig.names().requests(), Rig.PARTITIONS, Map.of("cleanup.policy", "compact,delete"));
        String refusal = rig.names().requests() + " has cleanup.policy=compact,delete";

        assertThat(Tools.of(rig).run("check").expect(1).out()).containsPattern("FAIL +topics +" + refusal);
        assertThatThrownBy(rig::startBridge).isInstanceOf(SetupException.class).hasMessageContaining(refusal);
    }

    /** With a hosts file of its own, the JVM asks no name server. */
    @Test
    void aStartWaitsUntilKafkasNameResolves() throws IOException {
        Path hosts = Files.writeString(rig.workspace().resolve("hosts"), Ports.LOOPBACK + " localhost\n");
        Path security = Files.writeString(rig.workspace().resolve("security"), "networkaddress.cache.negative.ttl=0");
        String address = rig.broker().bootstrapServers().replaceFirst(".*:", "kafka.invalid:");
        rig.settings().set("kafka.bootstrap.servers", address);

        BridgeProcess bridge = rig.launchProcess(
                "early",
                BridgeProcess.LIGHT_JVM + " -Djdk.net.hosts.file=" + hosts + " -Djava.security.properties=" + security);
        Waits.until("the warning", () -> !bridge.isAlive() || bridge.log().contains("Looking up Kafka at " + address));
        assertThat(bridge.isAlive()).as(bridge.logTail()).isTrue();
        assertThat(bridge.isReady()).isFalse();

        Files.writeString(hosts, Ports.LOOPBACK + " localhost kafka.invalid\n");
        bridge.awaitReady();
    }

    private double partitionsWhenFirstReady() {
        LocalBridge bridge = rig.startBridge();
        return bridge.metrics().sum("smoi_partitions");
    }
}
