package io.smoibridge.service.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the launcher in an archive's layout, with a {@code java} that prints how it was called. */
class LauncherTest {
    @TempDir
    Path folder;

    private Path home;

    @BeforeEach
    void install() throws IOException {
        home = folder.toRealPath().resolve("smoi bridge");
        Path launcher = Files.createDirectories(home.resolve("bin")).resolve("smoi-bridge");
        Files.copy(
                Path.of(System.getProperty("smoi.home"), "bin/smoi-bridge"),
                launcher,
                StandardCopyOption.COPY_ATTRIBUTES);
        Files.copy(Path.of(System.getProperty("smoi.home"), "bin/jvm.sh"), launcher.resolveSibling("jvm.sh"));
        Files.createFile(Files.createDirectories(home.resolve("lib")).resolve("smoi-service.jar"));
        Files.createSymbolicLink(folder.resolve("link"), folder.toRealPath().relativize(launcher));
        Path java = Files.createDirectories(folder.resolve("a jdk/bin")).resolve("java");
        Files.writeString(java, "#!/bin/sh\nprintf '%s\\n' \"$@\" \"arenas=$MALLOC_ARENA_MAX\"");
        assertThat(java.toFile().setExecutable(true)).isTrue();
    }

    @Test
    void itFindsItsJarsThroughALinkAndPassesArgumentsUntouched() throws IOException {
        assertThat(launch("", "A B:C=\"*\""))
                .containsSubsequence("-XX:+UseParallelGC", "-Xmx512m", "-XX:+ExitOnOutOfMemoryError", home + "/lib/*")
                .endsWith("run", "A B:C=\"*\"", "arenas=2");
    }

    @Test
    void theUsersCollectorAndHeapReplaceTheDefaults() throws IOException {
        assertThat(launch("-Xms1g -XX:+UseG1GC", "--help"))
                .contains("-Xms1g", "-XX:+UseG1GC")
                .doesNotContain("-Xmx512m", "-XX:+UseParallelGC");
    }

    private List<String> launch(String javaOpts, String argument) throws IOException {
        ProcessBuilder launcher = new ProcessBuilder(folder.resolve("link").toString(), "run", argument);
        launcher.environment().keySet().retainAll(List.of("PATH"));
        launcher.environment().put("JAVA_HOME", folder.resolve("a jdk").toString());
        launcher.environment().put("JAVA_OPTS", javaOpts);
        return new String(
                        launcher.redirectErrorStream(true)
                                .start()
                                .getInputStream()
                                .readAllBytes(),
                        UTF_8)
                .lines()
                .toList();
    }
}
