package io.smoibridge.harness.cli;

import io.smoibridge.harness.host.Ports;
import io.smoibridge.harness.host.Workspace;
import io.smoibridge.harness.kafka.Broker;
import io.smoibridge.harness.kafka.BrokerBuilder;
import io.smoibridge.harness.kafka.EmbeddedBroker;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "kafka", description = "Runs one Kafka broker until Ctrl-C, and then deletes its data.")
final class KafkaCommand implements Callable<Integer> {
    @Spec
    @SuppressWarnings("NullAway.Init")
    private CommandSpec command;

    @Option(names = "--host", paramLabel = "ADDRESS", description = "Where to listen; 0.0.0.0 in a container.")
    private String host = Ports.LOOPBACK;

    @Option(names = "--port", paramLabel = "PORT", description = "0 takes a free one.")
    private int port = 9092;

    @Option(
            names = "--advertise",
            paramLabel = "NAME",
            showDefaultValue = CommandLine.Help.Visibility.NEVER,
            description = "The host that clients are sent to. It is --host, or for 0.0.0.0 this machine's name.")
    private @Nullable String advertise;

    @Option(
            names = "--set",
            paramLabel = "NAME=VALUE",
            showDefaultValue = CommandLine.Help.Visibility.NEVER,
            description = "A broker property. May be repeated.")
    private Map<String, String> properties = new LinkedHashMap<>();

    @Override
    public Integer call() throws InterruptedException {
        Usage.requireRange(command, "--port", port, 0, Usage.LAST_PORT);
        try (Workspace workspace = Workspace.create("smoi-kafka")) {
            // As on a stock broker, since callers' frameworks count on it for their reply topics.
            BrokerBuilder builder = EmbeddedBroker.in(workspace.resolve("kafka"))
                    .listen(host, port)
                    .set("auto.create.topics.enable", true);
            if (advertise != null) {
                builder.advertise(advertise);
            }
            properties.forEach(builder::set);
            Broker broker = workspace.start(builder::start);
            command.commandLine()
                    .getOut()
                    .println("Kafka is ready at " + broker.bootstrapServers() + ". Ctrl-C stops it.");
            new CountDownLatch(1).await();
        }
        return CommandLine.ExitCode.OK;
    }
}
