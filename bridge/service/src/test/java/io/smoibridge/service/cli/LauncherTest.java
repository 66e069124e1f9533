package io.smoibridge.service.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LauncherTest {
    @TempDir
    Path folder;

    private Installation bridge;
    private String jars;

    @BeforeEach
    void install() throws IOException {
        bridge = new Installation(folder);
        jars = bridge.jar("avro") + ":" + bridge.jar("smoi-service");
    }

    @Test
    void itFindsItsJarsThroughALinkAndPassesArgumentsUntouched() throws IOException {
        Path link = Files.createSymbolicLink(folder.resolve("link"), Path.of("smoi bridge/bin/smoi-bridge"));

        assertThat(bridge.run(link.toString(), "run", "A B:C=\"*\"").lines())
                .containsSubsequence("-XX:+UseParallelGC", "-Xmx512m", "-XX:+ExitOnOutOfMemoryError")
                .anyMatch(line -> line.startsWith(jars))
                .endsWith("run", "A B:C=\"*\"", "arenas=2");
    }

    @Test
    void theUsersCollectorAndHeapReplaceTheDefaults() throws IOException {
        bridge.environment.put("JAVA_OPTS", "-Xms1g -XX:+UseG1GC");

        assertThat(bridge.run("smoi-bridge", "run", "--help").lines())
                .contains("-Xms1g", "-XX:+UseG1GC")
                .doesNotContain("-Xmx512m", "-XX:+UseParallelGC");
    }

    @Test
    void plugInsComeAfterTheBridgesOwnJars() throws IOException {
        Path plugIns = Files.createDirectory(folder.resolve("plug ins"));
        bridge.environment.put("SMOI_PLUGIN_DIR", plugIns.toString());

        assertThat(bridge.run("smoi-bridge", "check").lines()).containsSequence("-cp", jars + ":" + plugIns + "/*");
    }

    @Test
    void aMistypedPlugInFolderIsRefused() throws IOException {
        bridge.environment.put("SMOI_PLUGIN_DIR", folder.resolve("missing").toString());

        Installation.Result result = bridge.run("smoi-bridge", "run");

        assertThat(result.exitCode()).isEqualTo(ExitCode.USAGE);
        assertThat(result.lines()).singleElement().asString().contains("plug-in folder " + folder.resolve("missing"));
    }
}
