package io.smoibridge.harness.kafka;

import static java.util.Objects.requireNonNull;

import io.smoibridge.harness.host.CachedBuild;
import io.smoibridge.harness.host.HarnessException;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.kafka.common.utils.internals.AppInfoParser;

/** A version of Apache Kafka, and the class path on which its nodes run. */
public record KafkaVersion(String name, String classPath) {

    /** The harness's own, which can also run inside the harness's JVM. */
    public static KafkaVersion bundled() {
        String classPath = Pattern.compile(File.pathSeparator)
                .splitAsStream(System.getProperty("java.class.path"))
                .map(entry -> Path.of(entry).toAbsolutePath().toString())
                .collect(Collectors.joining(File.pathSeparator));
        return new KafkaVersion(AppInfoParser.getVersion(), classPath);
    }

    /** Has Maven fetch its jars, unless it is the bundled version or an earlier run has fetched them. */
    public static KafkaVersion named(String name, PrintWriter out) {
        if (name.equals(bundled().name())) {
            return bundled();
        }
        Path folder = CachedBuild.of("kafka-" + name, build -> {
            out.println("Fetching Kafka " + name + " with Maven. Later runs reuse it.");
            writePom(build.resolve("pom.xml"));
            build.run("mvn", "-B", "-ntp", "-Dkafka.version=" + name, "dependency:copy-dependencies");
        });
        return new KafkaVersion(name, folder.resolve("lib/*").toString());
    }

    public boolean isBundled() {
        return equals(bundled());
    }

    private static void writePom(Path file) {
        try (InputStream pom = requireNonNull(KafkaVersion.class.getResourceAsStream("broker-pom.xml"))) {
            Files.copy(pom, file);
        } catch (IOException e) {
            throw new HarnessException("Cannot write " + file + ": " + e, e);
        }
    }
}
