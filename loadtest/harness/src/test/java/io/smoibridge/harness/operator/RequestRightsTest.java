package io.smoibridge.harness.operator;

import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.harness.fixture.Rig;
import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.kafka.EmbeddedBroker;
import io.smoibridge.harness.stack.BridgeProcess;
import io.smoibridge.simulator.SimulatorSettings;
import java.nio.file.Path;
import java.util.List;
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

            rig.admin().createAcls(forwarding).all().get();
            Waits.until("the grant to be noticed", () -> bridge.log().contains("now has Write and DescribeConfigs"));

            rig.admin().deleteAcls(List.of(write.toFilter())).all().get();
            Waits.until("a fresh look at the topics", () -> bridge.log().contains("lacks Write on " + requests));
        }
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
