package io.smoibridge.harness.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.smoibridge.harness.host.Child;
import io.smoibridge.harness.host.Home;
import io.smoibridge.harness.stack.BridgeProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs after packaging, in {@code mvn verify}. */
class ArchiveIT {
    @TempDir
    Path folder;

    @Test
    void theUnpackedArchiveRunsAndAuditsLoadOnItsOwnStack() throws IOException {
        String name = run(Home.launcher("smoi-loadtest", "--version")).strip().replace(' ', '-');
        Path archive = Home.folder().resolve("loadtest/harness/target/" + name + ".tar");
        run(new ProcessBuilder("tar", "xf", archive.toString()));
        Files.writeString(folder.resolve("numbers.csv"), "name;MSISDN\r\nA;27820000001\r\nB;27820000002\r\n");
        ProcessBuilder load = Home.launcher(
                "smoi-loadtest",
                ("run --rate 30 --warm-up 0 --duration 1s --reply-timeout 2m --mix query,top-up,validity --numbers"
                                + " numbers.csv --json results.json --html report.html"
                                + " --bridge-java-opts=-XX:TieredStopAtLevel=1")
                        .split(" "));
        load.command().set(0, folder.resolve(name + "/bin/smoi-loadtest").toString());
        load.environment().put("JAVA_OPTS", BridgeProcess.LIGHT_JVM);

        assertThat(run(load)).contains("0 breaches in 30 requests");

        JsonNode results =
                new ObjectMapper().readTree(folder.resolve("results.json").toFile());
        assertThat(results.at("/requests/succeeded").asInt()).isEqualTo(30);
        assertThat(results.at("/latencyMs/p50").asDouble())
                .as("the simulator's latency")
                .isGreaterThan(10);
        assertThat(folder.resolve("report.html")).content().contains("Latency by percentile");
    }

    private String run(ProcessBuilder command) throws IOException {
        Path output = folder.resolve("output");
        command.directory(folder.toFile()).redirectErrorStream(true).redirectOutput(output.toFile());
        try (Child child = Child.start(command)) {
            assertThat(child.awaitExit()).as(Files.readString(output)).isZero();
        }
        return Files.readString(output);
    }
}
