package io.smoibridge.service.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The real scripts in an archive's layout, with a {@code java} that prints how it was called. */
final class Installation {
    private static final String JAVA = """
            #!/bin/sh
            for option; do
              case $option in
                -XX:DumpLoadedClassList=*) echo java/lang/Object >"${option#*=}" ;;
                -Xshare:dump) dump=yes ;;
                -XX:SharedArchiveFile=*) if [ "$dump" ]; then echo classes >"${option#*=}"; eval "$AFTER_DUMP"; fi ;;
              esac
            done
            printf '%s\\n' "$@" "arenas=$MALLOC_ARENA_MAX"
            """;

    record Result(int exitCode, List<String> lines) {}

    final Path home;
    final Path jdk;
    final Map<String, String> environment = new HashMap<>();

    Installation(Path folder) throws IOException {
        home = folder.toRealPath().resolve("smoi bridge");
        jdk = folder.resolve("a jdk");
        Path bin = Files.createDirectories(home.resolve("bin"));
        for (String script : List.of("smoi-bridge", "smoi-share-classes", "jvm.sh", "classes.sh")) {
            Files.copy(Path.of(System.getProperty("smoi.home"), "bin", script), bin.resolve(script), COPY_ATTRIBUTES);
        }
        Files.createDirectories(home.resolve("lib"));
        Files.writeString(jar("smoi-service"), "service 1");
        Files.writeString(jar("avro"), "avro 1");
        Path java =
                Files.writeString(Files.createDirectories(jdk.resolve("bin")).resolve("java"), JAVA);
        Files.setPosixFilePermissions(java, PosixFilePermissions.fromString("rwx------"));
        Files.writeString(jdk.resolve("release"), "JAVA_VERSION=17.0.15\n");
        environment.put("JAVA_HOME", jdk.toString());
    }

    Path jar(String name) {
        return home.resolve("lib/" + name + ".jar");
    }

    /** The script is a name in {@code bin}, or an absolute path. */
    Result run(String script, String... arguments) throws IOException {
        ProcessBuilder command =
                new ProcessBuilder(home.resolve("bin").resolve(script).toString());
        command.command().addAll(List.of(arguments));
        command.environment().keySet().retainAll(List.of("PATH"));
        command.environment().putAll(environment);
        Process process = command.redirectErrorStream(true).start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        return new Result(process.onExit().join().exitValue(), output.lines().toList());
    }
}
