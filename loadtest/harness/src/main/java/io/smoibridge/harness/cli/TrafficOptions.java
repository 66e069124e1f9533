package io.smoibridge.harness.cli;

import io.smoibridge.harness.load.report.Figures;
import io.smoibridge.harness.load.traffic.Keys;
import io.smoibridge.harness.load.traffic.Mix;
import io.smoibridge.harness.load.traffic.NumberFile;
import io.smoibridge.schemas.wire.Format;
import io.smoibridge.simulator.Simulator;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;

/** What {@code run} sends. */
final class TrafficOptions {
    @Option(
            names = "--mix",
            paramLabel = "MIX",
            description = "Weights of query, top-up and validity. The default is query=50,top-up=50 for the embedded"
                    + " stack, and query for your own.")
    private @Nullable String mix;

    @Option(names = "--keys", paramLabel = "N", description = "Subscribers, from 13900000000 up.")
    private int keys = 100_000;

    @Option(names = "--numbers", paramLabel = "FILE", description = "Subscribers from a list or a CSV file instead.")
    private @Nullable Path numbers;

    @Option(names = "--column", paramLabel = "NAME", description = "The heading or position of the file's numbers.")
    private @Nullable String column;

    @Option(names = "--skew", paramLabel = "X", description = "0 is even, 1 is Zipf's law, and 3 is the steepest.")
    private double skew;

    @Option(names = "--format", paramLabel = "NAME", description = "${COMPLETION-CANDIDATES}.")
    private Format format = Format.AVRO;

    @Option(names = "--seed", paramLabel = "N", description = "For the choice of commands and subscribers.")
    private long seed = 1;

    Mix mix(CommandSpec command, boolean embedded) {
        try {
            return Mix.parse(Objects.requireNonNullElse(mix, embedded ? "query=50,top-up=50" : "query"));
        } catch (IllegalArgumentException e) {
            throw new ParameterException(command.commandLine(), "--mix: " + e.getMessage() + ".");
        }
    }

    Keys keys(CommandSpec command, Consumer<String> notes) {
        Usage.require(command, skew >= 0 && skew <= 3, "--skew must be from 0 to 3.");
        if (numbers == null) {
            Usage.require(command, column == null, "--column needs --numbers.");
            Usage.requireRange(command, "--keys", keys, 1, 10_000_000);
            return new Keys(keys, Simulator::msisdn, skew);
        }
        Usage.require(command, !Usage.isGiven(command, "--keys"), "Give only one of --keys and --numbers.");
        List<String> listed = NumberFile.read(numbers, column, notes);
        return new Keys(listed.size(), listed::get, skew);
    }

    String describe(Keys chosen) {
        String source = numbers == null ? "" : " in " + numbers.getFileName();
        String spread = skew == 0 ? "evenly" : "the busiest with " + Figures.of(100 * chosen.topShare()) + "%";
        return Figures.of(chosen.count()) + source + ", " + spread;
    }

    boolean hasFile() {
        return numbers != null;
    }

    Format format() {
        return format;
    }

    long seed() {
        return seed;
    }
}
