package io.smoibridge.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.simulator.Simulator;
import io.smoibridge.simulator.SimulatorSettings;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ClientDocsTest {
    @Test
    void theExampleRunsAndPrintsWhatThePageShows(@TempDir Path folder) throws Exception {
        String page = Files.readString(Path.of(System.getProperty("smoi.home"), "docs", "client.md"));
        Matcher example = Pattern.compile("```java\\R(.*?)```", Pattern.DOTALL).matcher(page);
        assertThat(example.find()).isTrue();
        Path source = Files.writeString(folder.resolve("TopUp.java"), example.group(1));
        File errors = folder.resolve("errors").toFile();

        try (Simulator smp = Simulator.start(SimulatorSettings.builder().build())) {
            ProcessBuilder java = new ProcessBuilder(
                            Path.of(System.getProperty("java.home"), "bin", "java")
                                    .toString(),
                            "-XX:TieredStopAtLevel=1",
                            source.toString(),
                            "127.0.0.1:" + smp.port())
                    .redirectError(errors);
            java.environment().put("CLASSPATH", System.getProperty("java.class.path"));
            java.environment().put("SMOI_PASSWORD", "demo");
            Process process = java.start();
            String printed = new String(process.getInputStream().readAllBytes(), UTF_8).strip();

            assertThat(process.waitFor()).as(Files.readString(errors.toPath())).isZero();
            assertThat(printed).startsWith("RETN 0");
            assertThat(page.lines()).contains(printed);
            assertThat(smp.journal().changes()).isOne();
        }
    }
}
