package io.smoibridge.service.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.lang.management.ClassLoadingMXBean;
import java.lang.management.ManagementFactory;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.KafkaConsumer;

/**
 * Loads the classes that a start needs, while {@code bin/smoi-share-classes} has the JVM list them. It starts the bridge
 * and its tools with a port of its own in place of Kafka and the SMP, so they reach nothing.
 */
final class TrainingRun {
    private static final String QUERY = "DISP PPS ACNTINFO:MSISDN=13900000000";

    private static final List<List<String>> COMMANDS = List.of(
            List.of("run"),
            List.of("check"),
            List.of("commands"),
            List.of("doubts", "list"),
            List.of("send", QUERY),
            List.of("send", "--direct", QUERY));

    private static final String CONFIG = """
            kafka.bootstrap.servers: 127.0.0.1:%1$d
            smp: {endpoints: ["127.0.0.1:%1$d"], user: training, password: training}
            admin.listen: 127.0.0.1:0
            state-dir: state
            """;

    /** What the commands would load only once a broker had answered. */
    private static final Pattern LOADED_LATER = Pattern.compile("(io/smoibridge/.*"
            + "|org/apache/kafka/clients/(consumer|producer|admin/internals)/(?!.*(Share|Streams|Mock|events/)).*"
            + "|org/apache/kafka/common/(record|compress|errors)/.*)\\.class");

    private static final int SETTLE_MILLIS = 500;
    private static final int MOST_WAITS = 60;

    private TrainingRun() {}

    public static void main(String[] args) throws IOException, InterruptedException, URISyntaxException {
        // Bound but not listening: the port refuses connections, and no other program can take it.
        try (Socket nobody = new Socket()) {
            nobody.bind(new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), 0));
            Path config = Files.createTempDirectory("training").resolve("bridge.yaml");
            Files.writeString(config, CONFIG.formatted(nobody.getLocalPort()));
            COMMANDS.forEach(command -> start(command, config));
            loadRestOfJar(Main.class);
            loadRestOfJar(KafkaConsumer.class);
            awaitLastClass();
            // The commands would wait for Kafka much longer.
            Runtime.getRuntime().halt(ExitCode.OK);
        }
    }

    private static void start(List<String> command, Path config) {
        String[] arguments =
                Stream.concat(command.stream(), Stream.of("--config=" + config)).toArray(String[]::new);
        Thread thread = new Thread(() -> {
            PrintWriter err = new PrintWriter(System.err, true, StandardCharsets.UTF_8);
            if (Main.run(new PrintWriter(Writer.nullWriter()), err, arguments) == ExitCode.USAGE) {
                // A command that is refused trains nothing, which would otherwise go unnoticed.
                Runtime.getRuntime().halt(ExitCode.USAGE);
            }
        });
        thread.setDaemon(true);
        thread.start();
    }

    private static void loadRestOfJar(Class<?> member) throws IOException, URISyntaxException {
        Path file = Path.of(
                member.getProtectionDomain().getCodeSource().getLocation().toURI());
        try (JarFile jar = new JarFile(file.toFile())) {
            jar.stream()
                    .map(JarEntry::getName)
                    .filter(LOADED_LATER.asMatchPredicate())
                    .forEach(entry -> load(entry.replace(".class", "").replace('/', '.')));
        }
    }

    private static void load(String name) {
        try {
            Class.forName(name, false, TrainingRun.class.getClassLoader());
        } catch (ClassNotFoundException | LinkageError needsAnOptionalLibrary) {
            // Then no start loads it either.
        }
    }

    private static void awaitLastClass() throws InterruptedException {
        ClassLoadingMXBean classes = ManagementFactory.getClassLoadingMXBean();
        long before = 0;
        for (int i = 0; i < MOST_WAITS && classes.getTotalLoadedClassCount() > before; i++) {
            before = classes.getTotalLoadedClassCount();
            Thread.sleep(SETTLE_MILLIS);
        }
    }
}
