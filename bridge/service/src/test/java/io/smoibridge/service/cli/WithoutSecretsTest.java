package io.smoibridge.service.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The user has the bridge's configuration file, but not the secrets that it points to. */
class WithoutSecretsTest {
    @TempDir
    Path folder;

    @Test
    void commandsNeedsNoSecretAtAll() throws IOException {
        Path file = save("""
                kafka: {bootstrap.servers: "${NO_SUCH_KAFKA}", sasl.jaas.config: "${file:no-such-login}"}
                smp: {user: "${NO_SUCH_USER}", password: "${NO_SUCH_PASSWORD}"}
                catalogue: {files: [unconfirmed]}
                """);

        Outcome outcome = Outcome.of("commands", "--config", file.toString());

        assertThat(outcome.exitCode()).as(outcome.err()).isZero();
        assertThat(outcome.out()).contains("unconfirmed");
    }

    /** The file has one real mistake, so that each tool ends before it would turn to Kafka. */
    @ParameterizedTest
    @ValueSource(strings = {"doubts list", "doubts resolve order-1 applied", "find order-1", "status"})
    void aToolThatUsesKafkaAloneReadsAllButTheSmpsSettings(String command) throws IOException {
        Path file = save("""
                kafka: {bootstrap.servers: "127.0.0.1:1"}
                smp:
                  user: ${NO_SUCH_USER}
                  tls: {keystore: no-such.p12, keystore-password: "${NO_SUCH_PASSWORD}"}
                smp.password: ${file:no-such-secret}
                dedup-window: soon
                """);

        Outcome outcome = Outcome.of(Stream.concat(Stream.of(command.split(" ", -1)), Stream.of("-c", file.toString()))
                .toArray(String[]::new));

        assertThat(outcome.err()).hasLineCount(1).contains("dedup-window");
    }

    private Path save(String yaml) throws IOException {
        return Files.writeString(folder.resolve("bridge.yaml"), yaml);
    }
}
