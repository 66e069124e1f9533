package io.smoibridge.harness.cli;

import io.smoibridge.harness.bench.Bench;
import io.smoibridge.harness.bench.Contender;
import io.smoibridge.harness.bench.Scenario;
import io.smoibridge.harness.bench.Setup;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

@Command(
        name = "bench",
        description = "Measures the bridge against its rivals, and audits each run. See docs/performance.md.")
final class BenchCommand implements Callable<Integer> {
    private static final double SMALLEST_SCALE = 0.01;
    private static final double LARGEST_SCALE = 2;

    @Spec
    @SuppressWarnings("NullAway.Init")
    private CommandSpec command;

    @Option(
            names = "--json",
            paramLabel = "FILE",
            showDefaultValue = Visibility.NEVER,
            description = "Where to write the results.")
    private @Nullable Path json;

    @Option(names = "--only", paramLabel = "NAME", split = ",", description = "Any of: ${COMPLETION-CANDIDATES}.")
    private List<Scenario> scenarios = List.of(Scenario.THROUGHPUT, Scenario.LATENCY);

    @Option(names = "--contenders", paramLabel = "NAME", split = ",", description = "Who takes part in throughput.")
    private List<Contender> contenders = List.of(Contender.values());

    @Option(names = "--rounds", paramLabel = "N", description = "Of which the median is taken.")
    private int rounds = 3;

    @Option(
            names = "--warm-up",
            paramLabel = "TIME",
            defaultValue = "20s",
            description = "Of each throughput run, from its first reply.")
    private Duration warmUp = Duration.ZERO;

    @Option(names = "--measure", paramLabel = "TIME", defaultValue = "6s", description = "Of each throughput run.")
    private Duration measure = Duration.ZERO;

    @Option(names = "--scale", paramLabel = "FACTOR", description = "Multiplies backlogs and durations.")
    private double scale = 1;

    @Option(
            names = "--jvm-option",
            paramLabel = "OPTION",
            showDefaultValue = Visibility.NEVER,
            description = "For each contender's JVM, as in --jvm-option=-Xmx1g. May be repeated.")
    private List<String> jvmOptions = new ArrayList<>();

    @Option(
            names = "--set",
            paramLabel = "NAME=VALUE",
            showDefaultValue = Visibility.NEVER,
            description = "A setting of the bridge and of kafkaLoop, as in kafka.linger.ms=5. May be repeated.")
    private Map<String, String> settings = new LinkedHashMap<>();

    @Override
    public Integer call() {
        Usage.requireRange(command, "--rounds", rounds, 1, 25);
        Usage.requireRange(command, "--warm-up, in seconds,", warmUp.toSeconds(), 0, 600);
        Usage.requireRange(command, "--measure, in seconds,", measure.toSeconds(), 1, 600);
        require(
                scale >= SMALLEST_SCALE && scale <= LARGEST_SCALE,
                "--scale must be from " + SMALLEST_SCALE + " to " + LARGEST_SCALE + ", not " + scale + ".");
        require(!scenarios.isEmpty() && !contenders.isEmpty(), "--only and --contenders each need a name.");
        for (String option : jvmOptions) {
            require(option.matches("-\\S+"), "--jvm-option takes one option without blanks, not '" + option + "'.");
        }
        Setup setup = new Setup(
                EnumSet.copyOf(scenarios),
                contenders.stream().distinct().toList(),
                rounds,
                scale,
                warmUp,
                measure,
                jvmOptions,
                settings);
        Bench.run(setup, json, command.commandLine().getOut());
        return CommandLine.ExitCode.OK;
    }

    private void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new ParameterException(command.commandLine(), otherwise);
        }
    }
}
