package io.smoibridge.harness.kafka;

import io.smoibridge.harness.host.Child;
import io.smoibridge.harness.host.HarnessException;
import io.smoibridge.harness.host.Home;
import io.smoibridge.harness.host.TextFiles;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A Kafka broker or controller in a process of its own. Its folder holds its settings, data and log. */
public final class NodeProcess implements AutoCloseable {
    private static final String SETTINGS = "node.properties";

    /** Small and quick to start, since up to four share the cores with the bridges. */
    private static final List<String> JVM = List.of(
            "-Xmx384m",
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            "-XX:+ExitOnOutOfMemoryError",
            "-XX:-UsePerfData",
            "-Djava.io.tmpdir=.",
            "-Dsmoi.kafka.log=INFO",
            "-Dorg.slf4j.simpleLogger.showDateTime=true");

    private final Path folder;
    private final KafkaVersion version;

    /** Null while the node is meant to be down. */
    private volatile @Nullable Child child;

    NodeProcess(Path folder, KafkaVersion version, Map<String, String> properties) {
        this.folder = folder;
        this.version = version;
        TextFiles.write(
                folder.resolve(SETTINGS),
                new TreeMap<>(properties)
                        .entrySet().stream()
                                .map(each -> each.getKey() + "=" + each.getValue() + "\n")
                                .collect(Collectors.joining()));
    }

    /** Prepares the data folder, once, before the first start. */
    void format(String clusterId) {
        try (Child tool = run("kafka.tools.StorageTool", "format", "--cluster-id=" + clusterId, "--config", SETTINGS)) {
            if (tool.awaitExit() != 0) {
                throw failed("could not be formatted");
            }
        }
    }

    /** Returns at once. */
    public void start() {
        child = run("kafka.Kafka", SETTINGS);
    }

    /** SIGTERM, on which a broker first hands its partitions over. Waits until it is gone. */
    public void stop() {
        Child stopping = child;
        if (stopping != null) {
            stopping.signal("TERM");
            stopping.awaitExit();
            child = null;
        }
    }

    /** {@code kill -9}. Waits until it is gone. */
    public void kill() {
        Child killed = child;
        child = null;
        if (killed != null) {
            killed.close();
        }
    }

    public void freeze() {
        signal("STOP");
    }

    public void thaw() {
        signal("CONT");
    }

    void requireNoCrash() {
        Child running = child;
        if (running != null && !running.isAlive()) {
            throw failed("ended by itself with exit code " + running.awaitExit());
        }
    }

    @Override
    public void close() {
        kill();
    }

    private void signal(String name) {
        Child running = child;
        if (running != null) {
            running.signal(name);
        }
    }

    private Child run(String... program) {
        ProcessBuilder command = new ProcessBuilder(Home.javaTool("java"), "-cp", version.classPath())
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.appendTo(log().toFile()));
        command.command().addAll(JVM);
        command.command().addAll(List.of(program));
        return Child.start(command);
    }

    private Path log() {
        return folder.resolve("node.log");
    }

    private HarnessException failed(String how) {
        return new HarnessException(
                "Kafka's " + folder.getFileName() + " " + how + ". Its log ends:\n" + TextFiles.tail(log()));
    }
}
