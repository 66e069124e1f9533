package io.smoibridge.tests.callers;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.smoibridge.harness.host.Child;
import io.smoibridge.harness.host.Home;
import io.smoibridge.schemas.Request;
import io.smoibridge.simulator.Simulator;
import io.smoibridge.tests.fixture.Rig;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.avro.Schema;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.junit.jupiter.api.Test;
import org.slf4j.Logger;

/** Holds {@code docs/requests.md} to the product. */
class CallersGuideTest {
    /** One class from each jar that a caller has. */
    private static final List<Class<?>> CALLERS_JARS = List.of(
            Request.class,
            Schema.class,
            KafkaProducer.class,
            JsonFactory.class,
            ObjectMapper.class,
            JsonProperty.class,
            Logger.class);

    /** Both are processes, since Avro's trust in a class is JVM-wide and another test could have granted it. */
    @Test
    void aPlainJavaProgramAndThePackagedBridgeSpeakAvroWithNoFlagsForIt() throws Exception {
        try (Rig rig = new Rig()) {
            rig.startProcess();
            Path source = Files.writeString(
                    rig.workspace().resolve("TopUp.java"),
                    plainProgram()
                            .replace("smoi.requests", rig.names().requests())
                            .replace("smoi.replies", rig.names().replies())
                            // Our serdes load no class by name, so only Avro's own decoder asks for its trust.
                            .replace("reply.getStatus()", "Reply.fromByteBuffer(reply.toByteBuffer()).getStatus()"));
            Path output = rig.workspace().resolve("output");
            ProcessBuilder command = new ProcessBuilder(
                            Path.of(System.getProperty("java.home"), "bin", "java")
                                    .toString(),
                            "-XX:TieredStopAtLevel=1",
                            "-cp",
                            classPath(),
                            source.toString(),
                            rig.broker().bootstrapServers())
                    .redirectErrorStream(true)
                    .redirectOutput(output.toFile());

            int exitCode = rig.workspace().start(() -> Child.start(command)).awaitExit();

            assertThat(output).content().contains("SUCCEEDED", "LASTBALANCE=" + (Simulator.openingBalance(1234) + 500));
            assertThat(exitCode).isZero();
        }
    }

    @Test
    void everyExampleReadsOnlyWhatIsCommitted() throws IOException {
        List<String> shell = examples("sh").stream().flatMap(String::lines).toList();

        assertThat(shell)
                .filteredOn(line -> line.contains(" -C "))
                .isNotEmpty()
                .allMatch(line -> line.contains("isolation.level=read_committed"));
    }

    /** Programs are files under {@code examples}, where tests run them. {@link ClientTrials} runs the shell commands. */
    @Test
    void itHoldsNoCodeButShellCommands() throws IOException {
        assertThat(examples("(?!sh|json)\\w+")).isEmpty();
    }

    private static String plainProgram() throws IOException {
        try (InputStream text = CallersGuideTest.class.getResourceAsStream("/PlainTopUp.java.txt")) {
            return new String(text.readAllBytes(), UTF_8);
        }
    }

    static List<String> examples(String language) throws IOException {
        return Pattern.compile("```" + language + "\n(.*?)```", Pattern.DOTALL)
                .matcher(Files.readString(Home.folder().resolve("docs/requests.md")))
                .results()
                .map(block -> block.group(1))
                .toList();
    }

    private static String classPath() throws URISyntaxException {
        List<String> jars = new ArrayList<>();
        for (Class<?> type : CALLERS_JARS) {
            jars.add(Path.of(type.getProtectionDomain()
                            .getCodeSource()
                            .getLocation()
                            .toURI())
                    .toString());
        }
        return String.join(File.pathSeparator, jars);
    }
}
