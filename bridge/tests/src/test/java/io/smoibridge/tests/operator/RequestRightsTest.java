package io.smoibridge.tests.operator;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.kafka.EmbeddedBroker;
import io.smoibridge.harness.stack.BridgeProcess;
import io.smoibridge.harness.stack.Partitioner;
import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.Status;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.simulator.Simulator;
import io.smoibridge.simulator.SimulatorSettings;
import io.smoibridge.tests.fixture.Rig;
import java.nio.file.Path;
import java.util.List;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.security.auth.SecurityProtocol;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RequestRightsTest {

    private static final String PLAIN = "org.apache.kafka.common.security.plain.PlainLoginModule required";

    @Test
    void theRightsToForwardAreMissedWithAWarningAndNoticedWhenTheyComeAndGo(@TempDir Path folder) throws Exception {
        try (EmbeddedBroker broker = EmbeddedBroker.in(folder)
                        .secureListener(SecurityProtocol.SASL_PLAINTEXT)
                        .set("sasl.enabled.mechanisms", "PLAIN")
                        .set("listener.name.sasl_plaintext.plain.sasl.jaas.config", PLAIN + " user_bridge=\"demo\";")
                        .set("authorizer.class.name", "org.apache.kafka.metadata.authorizer.StandardAuthorizer")
                        .start();
                Rig rig = new Rig(broker, SimulatorSettings.builder().build())) {
            rig.settings()
                    .set("kafka.bootstrap.servers", broker.secureServers())
                    .set("kafka.security.protocol", "SASL_PLAINTEXT")
                    .set("kafka.sasl.mechanism", "PLAIN")
                    .set("kafka.sasl.jaas.config", PLAIN + " username=\"bridge\" password=\"demo\";");
            String requests = rig.names().requests();
            List<AclBinding> all = DocumentedAcls.of(rig.names());
            AclBinding write = bridgesRight(all, requests, AclOperation.WRITE);
            List<AclBinding> forwarding = List.of(write, bridgesRight(all, requests, AclOperation.DESCRIBE_CONFIGS));
            rig.admin()
                    .createAcls(all.stream()
                            .filter(acl -> !forwarding.contains(acl))
                            .toList())
                    .all()
                    .get();

            BridgeProcess bridge = rig.startProcess();
            String warning = "The bridge lacks Write and DescribeConfigs on " + requests;
            assertThat(bridge.log()).containsPattern("WARN .*" + warning);
            assertThat(Tools.of(rig).run("check").expect(0).out()).containsPattern("warn +topics +" + warning);

            assertThat(rig.replyTo(sendAwayFromHome(rig, "runs where it arrives"))
                            .getStatus())
                    .isEqualTo(Status.SUCCEEDED);
            awaitNotForwarding(bridge, Rig.PARTITIONS);

            rig.admin().createAcls(forwarding).all().get();
            Waits.until("the grant to be noticed", () -> bridge.log().contains("now has Write and DescribeConfigs"));

            awaitNotForwarding(bridge, 0);
            rig.replyTo(sendAwayFromHome(rig, "is forwarded"));

            rig.admin().deleteAcls(List.of(write.toFilter())).all().get();
            Waits.until("a fresh look at the topics", () -> bridge.log().contains("lacks Write on " + requests));
            Waits.until("the bridge to say what waits", () -> bridge.log().contains("belong elsewhere wait"));
            Source retry = sendAwayFromHome(rig, "is forwarded");
            Waits.until("the retry to wait", () -> metric(bridge, "smoi_buffered_records") == 1);

            rig.admin().createAcls(forwarding).all().get();
            assertThat(rig.replyTo(retry).getReplayed()).isTrue();
            assertThat(rig.audit().breaches()).isEmpty();
        }
    }

    private static Source sendAwayFromHome(Rig rig, String id) {
        String key = Simulator.msisdn(1);
        int elsewhere = (Partitioner.JAVA.partition(key, 0, Rig.PARTITIONS) + 1) % Rig.PARTITIONS;
        byte[] topUp = Wire.REQUEST.json(Requests.topUp(id, key, 5));
        return rig.caller().send(new ProducerRecord<>(rig.names().requests(), elsewhere, key.getBytes(UTF_8), topUp));
    }

    /** A partition that is being restored counts as neither. */
    private static void awaitNotForwarding(BridgeProcess bridge, int partitions) {
        Waits.until(
                partitions + " partitions that do not forward",
                () -> metric(bridge, "smoi_partitions_not_forwarding") == partitions && bridge.isReady());
    }

    private static double metric(BridgeProcess bridge, String name) {
        return bridge.metrics().map(metrics -> metrics.sum(name)).orElse(-1.0);
    }

    private static AclBinding bridgesRight(List<AclBinding> acls, String topic, AclOperation operation) {
        return acls.stream()
                .filter(acl -> acl.pattern().name().equals(topic)
                        && acl.entry().principal().equals("User:bridge")
                        && acl.entry().operation() == operation)
                .findAny()
                .orElseThrow();
    }
}
