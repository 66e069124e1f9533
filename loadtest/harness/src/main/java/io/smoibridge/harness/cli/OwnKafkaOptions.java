package io.smoibridge.harness.cli;

import io.smoibridge.codec.text.TextFiles;
import io.smoibridge.harness.host.HarnessException;
import io.smoibridge.harness.load.Target;
import io.smoibridge.harness.load.traffic.Mix;
import io.smoibridge.harness.stack.Names;
import io.smoibridge.schemas.wire.Format;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** Points {@code run} at a bridge that is already running, behind which a real SMP may stand. */
final class OwnKafkaOptions {
    private static final String SERVERS = "bootstrap.servers";

    @Option(names = "--kafka", paramLabel = "HOST:PORT", description = "Bootstrap servers, with commas between.")
    private @Nullable String servers;

    @Option(
            names = "--kafka-config",
            paramLabel = "FILE",
            description = "Client properties, such as for SASL, TLS or a schema registry.")
    private @Nullable Path config;

    @Option(names = "--requests", paramLabel = "TOPIC", description = "The route's request topic.")
    private String requests = Names.STANDARD.requests();

    @Option(names = "--replies", paramLabel = "TOPIC", description = "Its reply topic.")
    private String replies = Names.STANDARD.replies();

    @Option(names = "--allow-writes", description = "Lets --mix change the accounts in --numbers. Nothing is undone.")
    private boolean allowWrites;

    boolean isChosen() {
        return servers != null || config != null;
    }

    Target target(CommandSpec command, Mix mix, TrafficOptions traffic) {
        if (mix.hasWrites()) {
            Usage.require(
                    command, allowWrites, "This --mix would change real accounts. If you mean it, add --allow-writes.");
            Usage.require(
                    command,
                    traffic.hasFile(),
                    "Made-up numbers may be someone's. For writes, list your test accounts in a file for --numbers.");
        }
        Map<String, String> properties = config == null ? Map.of() : read(config);
        String address = servers == null ? properties.getOrDefault(SERVERS, "") : servers;
        Usage.require(command, !address.isBlank(), "Give --kafka, or set " + SERVERS + " in --kafka-config.");
        Usage.require(command, !requests.equals(replies), "--requests and --replies must be two topics.");
        Usage.require(
                command,
                traffic.format() != Format.REGISTRY || properties.containsKey("schema.registry.url"),
                "--format registry needs schema.registry.url in --kafka-config.");
        return new Target(address.strip(), requests, replies, traffic.format(), properties);
    }

    private static Map<String, String> read(Path file) {
        Properties properties = new Properties();
        try {
            properties.load(new StringReader(TextFiles.read(file)));
        } catch (IOException | IllegalArgumentException e) {
            throw new HarnessException("Cannot use " + file + ": " + e.getMessage() + ".", e);
        }
        return properties.stringPropertyNames().stream()
                .collect(Collectors.toMap(name -> name, name -> properties.getProperty(name, "")));
    }
}
