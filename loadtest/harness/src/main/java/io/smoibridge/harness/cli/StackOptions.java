package io.smoibridge.harness.cli;

import io.smoibridge.harness.load.EmbeddedStack;
import io.smoibridge.harness.load.report.Figures;
import io.smoibridge.harness.load.traffic.Keys;
import io.smoibridge.simulator.Journal;
import io.smoibridge.simulator.Simulator;
import io.smoibridge.simulator.SimulatorSettings;
import io.smoibridge.simulator.prepaid.AccountState;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;

/** The simulator and the bridges that {@code run} starts for itself. */
final class StackOptions {
    @Option(
            names = "--smp-latency",
            paramLabel = "TIME",
            defaultValue = "10ms",
            description = "From a command to its ACK.")
    private Duration latency = Duration.ofMillis(10);

    @Option(
            names = "--smp-jitter",
            paramLabel = "TIME",
            defaultValue = "0ms",
            description = "The most that is added to it.")
    private Duration jitter = Duration.ZERO;

    @Option(
            names = "--fault",
            paramLabel = "FAULT",
            showDefaultValue = CommandLine.Help.Visibility.NEVER,
            description = "Such as 'drop-ack 0.01'; smp --help lists them. May be repeated.")
    private List<String> faults = new ArrayList<>();

    @Option(names = "--instances", paramLabel = "N", description = "Bridge processes.")
    private int instances = 1;

    @Option(names = "--partitions", paramLabel = "N", description = "Of each topic.")
    private int partitions = 6;

    @Option(names = "--connections", paramLabel = "N", description = "To the SMP, from each instance.")
    private int connections = 2;

    @Option(names = "--sessions", paramLabel = "N", description = "On each connection.")
    private int sessions = 4;

    @Option(names = "--transactions", paramLabel = "N", description = "Commands in flight in each session.")
    private int transactions = 32;

    @Option(
            names = "--max-rate",
            paramLabel = "N",
            description = "Commands a second from each instance; 0 is no limit.")
    private int maxRate;

    @Option(
            names = "--bridge-java-opts",
            paramLabel = "TEXT",
            showDefaultValue = CommandLine.Help.Visibility.NEVER,
            description = "JAVA_OPTS of the bridges, such as -Xmx256m.")
    private String javaOpts = "";

    void check(CommandSpec command) {
        Usage.requireRange(command, "--smp-latency", latency, Duration.ZERO, Duration.ofHours(1));
        Usage.requireRange(command, "--smp-jitter", jitter, Duration.ZERO, Duration.ofHours(1));
        Usage.requireRange(command, "--instances", instances, 1, 16);
        Usage.requireRange(command, "--partitions", partitions, instances, 256);
        Usage.requireRange(command, "--connections", connections, 1, 256);
        Usage.requireRange(command, "--sessions", sessions, 1, 256);
        Usage.requireRange(command, "--transactions", transactions, 1, 4_096);
        Usage.requireRange(command, "--max-rate", maxRate, 0, 10_000_000);
        if (!faults.isEmpty()) {
            // A mistake should show now, not once the whole stack has started.
            try (Simulator scratch =
                    Simulator.start(SimulatorSettings.builder().subscribers(0).build())) {
                beginFaults(scratch);
            } catch (IllegalArgumentException e) {
                throw new ParameterException(command.commandLine(), "--fault: " + e.getMessage());
            }
        }
    }

    /** Each of the keys has an active account. */
    Simulator startSimulator(Keys keys, boolean listed, boolean journal) {
        Simulator smp = Simulator.start(SimulatorSettings.builder()
                .latency(latency)
                .jitter(jitter)
                .subscribers(listed ? 0 : keys.count())
                .maxSessions(1_000_000)
                .journal(journal ? Journal.Mode.FULL : Journal.Mode.COUNTS)
                .build());
        for (int i = 0; listed && i < keys.count(); i++) {
            smp.setUp(keys.number(i), AccountState.ACTIVE, Simulator.openingBalance(i));
        }
        return smp;
    }

    void startBridges(EmbeddedStack stack) {
        stack.startBridges(
                instances,
                Map.of(
                        "topics.partitions", partitions,
                        "smp.connections", connections,
                        "smp.sessions-per-connection", sessions,
                        "smp.transactions-per-session", transactions,
                        "smp.max-rate", maxRate),
                javaOpts);
    }

    void beginFaults(Simulator smp) {
        faults.forEach(smp.faults()::apply);
    }

    void describe(Map<String, String> setup) {
        setup.put("Kafka", "embedded, partitions " + partitions);
        setup.put(
                "Bridge",
                "instances " + instances + ", connections " + connections + ", sessions " + sessions
                        + ", transactions " + transactions
                        + (maxRate == 0 ? "" : ", at most " + Figures.of(maxRate) + " a second")
                        + (javaOpts.isBlank() ? "" : ", " + javaOpts));
        setup.put(
                "SMP",
                "simulated, latency " + Figures.of(latency)
                        + (jitter.isZero() ? "" : ", jitter " + Figures.of(jitter))
                        + (faults.isEmpty() ? "" : ", faults: " + String.join(", ", faults)));
    }
}
