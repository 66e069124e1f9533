package io.smoibridge.harness.cli;

import io.smoibridge.harness.chaos.Plan;
import io.smoibridge.harness.kafka.KafkaVersion;
import io.smoibridge.harness.stack.Partitioner;
import java.util.EnumSet;
import java.util.Set;
import org.apache.kafka.clients.consumer.GroupProtocol;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** The options that chaos and upgrade share. */
final class TestbedOptions {
    @Option(names = "--seed", paramLabel = "N", description = "Fixes the requests, and any faults and their victims.")
    private long seed = 1;

    @Option(names = "--instances", paramLabel = "N", description = "Bridge processes.")
    private int instances = 3;

    @Option(names = "--rate", paramLabel = "N", description = "Requests a second.")
    private int rate = 2_000;

    @Option(
            names = "--partitioners",
            paramLabel = "NAME",
            split = ",",
            converter = PartitionerName.class,
            description = "How callers choose partitions: any of ${COMPLETION-CANDIDATES}.")
    private Set<Partitioner> partitioners = EnumSet.allOf(Partitioner.class);

    @Option(names = "--brokers", paramLabel = "N", description = "1 or 3. Three run in processes of their own.")
    private int brokers = 1;

    @Option(
            names = "--kafka-version",
            paramLabel = "VERSION",
            description = "Of the brokers, from 3.9.0 on. Maven fetches any but the default.")
    private String kafkaVersion = KafkaVersion.bundled().name();

    @Option(
            names = "--group-protocol",
            paramLabel = "NAME",
            defaultValue = "classic",
            description = "classic or consumer.")
    private GroupProtocol protocol = GroupProtocol.CLASSIC;

    @Option(
            names = "--keep",
            paramLabel = "RUNS",
            defaultValue = "failed",
            description = "Which runs keep their folder of logs and data: failed, all or none.")
    private Plan.Keep keep = Plan.Keep.FAILED;

    Plan plan(CommandSpec command, int fewestInstances) {
        Usage.requireRange(command, "--instances", instances, fewestInstances, 12);
        Usage.requireRange(command, "--rate", rate, 100, 100_000);
        Usage.require(command, brokers == 1 || brokers == 3, "--brokers must be 1 or 3, not " + brokers + ".");
        Usage.require(
                command,
                kafkaVersion.matches("(3\\.9|[4-9]\\.\\d+)\\.\\d+"),
                "--kafka-version must be 3.9.0 or later, such as 3.9.1, not " + kafkaVersion + ".");
        Usage.require(
                command,
                protocol == GroupProtocol.CLASSIC || !kafkaVersion.startsWith("3."),
                "--group-protocol consumer needs Kafka 4 or later.");
        KafkaVersion kafka =
                KafkaVersion.named(kafkaVersion, command.commandLine().getOut());
        return new Plan(seed, instances, rate, protocol, partitioners, brokers, kafka, keep, false);
    }

    static final class PartitionerName extends EnumName<Partitioner> {
        PartitionerName() {
            super(Partitioner.class);
        }
    }
}
