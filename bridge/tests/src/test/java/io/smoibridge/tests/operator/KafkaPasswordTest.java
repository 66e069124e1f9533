package io.smoibridge.tests.operator;

import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.kafka.EmbeddedBroker;
import io.smoibridge.harness.stack.BridgeProcess;
import io.smoibridge.harness.stack.MountedFile;
import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Status;
import io.smoibridge.simulator.Simulator;
import io.smoibridge.simulator.SimulatorSettings;
import io.smoibridge.tests.fixture.Rig;
import java.nio.file.Path;
import java.util.List;
import org.apache.kafka.clients.admin.ScramCredentialInfo;
import org.apache.kafka.clients.admin.ScramMechanism;
import org.apache.kafka.clients.admin.UserScramCredentialUpsertion;
import org.apache.kafka.common.security.auth.SecurityProtocol;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KafkaPasswordTest {
    private static final String SCRAM = "org.apache.kafka.common.security.scram.ScramLoginModule required";

    @Test
    void aNewPasswordNeedsNoRestartEvenOnceTheOldOneHasBeenRefused(@TempDir Path folder) {
        try (EmbeddedBroker broker = EmbeddedBroker.in(folder.resolve("kafka"))
                        .secureListener(SecurityProtocol.SASL_PLAINTEXT)
                        .set("sasl.enabled.mechanisms", "SCRAM-SHA-512")
                        .set("listener.name.sasl_plaintext.scram-sha-512.sasl.jaas.config", SCRAM + ";")
                        .start();
                Rig rig = new Rig(broker, SimulatorSettings.builder().build())) {
            setPassword(rig, "0ld-s3cr3t");
            MountedFile password = new MountedFile(folder.resolve("secret").resolve("password"), "0ld-s3cr3t");
            rig.settings()
                    .set("kafka.bootstrap.servers", broker.secureServers())
                    .set("kafka.security.protocol", "SASL_PLAINTEXT")
                    .set("kafka.sasl.mechanism", "SCRAM-SHA-512")
                    .set(
                            "kafka.sasl.jaas.config",
                            SCRAM + " username=\"bridge\" password=\"" + password.placeholder() + "\";")
                    .set("log.level", "debug")
                    .set("log.kafka-level", "info");
            BridgeProcess bridge = rig.startProcess();

            setPassword(rig, "n3w-s3cr3t");
            broker.stop();
            broker.start();
            Waits.until("the refusal", () -> bridge.log().contains("Authentication failed"));
            password.write("n3w-s3cr3t");
            Waits.until("the reload", () -> bridge.log().contains("Taken up: "));

            assertThat(bridge.log()).contains("Taken up: kafka.sasl.jaas.config");
            assertThat(rig.ask(Requests.topUp("after", Simulator.msisdn(1), 5)).getStatus())
                    .isEqualTo(Status.SUCCEEDED);
            assertThat(bridge.awaitReady().log()).doesNotContain("s3cr3t", "need a restart");
        }
    }

    private static void setPassword(Rig rig, String password) {
        ScramCredentialInfo scram = new ScramCredentialInfo(ScramMechanism.SCRAM_SHA_512, 4096);
        Waits.result(
                "the password to be set",
                rig.admin()
                        .alterUserScramCredentials(List.of(new UserScramCredentialUpsertion("bridge", scram, password)))
                        .all());
    }
}
