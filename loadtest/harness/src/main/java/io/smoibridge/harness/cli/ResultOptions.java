package io.smoibridge.harness.cli;

import io.smoibridge.harness.host.HarnessException;
import io.smoibridge.harness.load.report.HtmlReport;
import io.smoibridge.harness.load.report.JsonReport;
import io.smoibridge.harness.load.report.Results;
import io.smoibridge.harness.load.report.Thresholds;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** How {@code run} is judged, and where its reports go. */
final class ResultOptions {
    @Option(names = "--max-p50", paramLabel = "TIME", description = "Fails above this median latency.")
    private @Nullable Duration maxP50;

    @Option(names = "--max-p99", paramLabel = "TIME", description = "Fails above this 99th percentile.")
    private @Nullable Duration maxP99;

    @Option(names = "--min-throughput", paramLabel = "N", description = "Fails below this many replies a second.")
    private @Nullable Double minThroughput;

    @Option(names = "--max-errors", paramLabel = "PERCENT", description = "Fails if more replies are not SUCCEEDED.")
    private double maxErrors;

    @Option(names = "--json", paramLabel = "FILE", description = "Writes the results for programs.")
    private @Nullable Path json;

    @Option(names = "--html", paramLabel = "FILE", description = "Writes a report with charts.")
    private @Nullable Path html;

    @Option(names = "--title", paramLabel = "TEXT", description = "Of the reports.")
    private String title = "SMOI Bridge load test";

    Thresholds thresholds(CommandSpec command) {
        Usage.require(command, maxErrors >= 0 && maxErrors <= 100, "--max-errors must be from 0 to 100.");
        Usage.require(
                command,
                minThroughput == null || (minThroughput >= 0 && Double.isFinite(minThroughput)),
                "--min-throughput must be 0 or more.");
        return new Thresholds(maxP50, maxP99, minThroughput, maxErrors);
    }

    /** Before the run, which would be lost if its report could not be written. */
    void checkFiles(CommandSpec command) {
        List<Path> named = command.commandLine().getParseResult().matchedOptions().stream()
                .filter(option -> option.type() == Path.class)
                .map(option -> option.<Path>getValue().toAbsolutePath().normalize())
                .toList();
        for (Path file : Stream.of(json, html).filter(Objects::nonNull).toList()) {
            Path full = file.toAbsolutePath().normalize();
            Path folder = Objects.requireNonNullElse(full.getParent(), full);
            Usage.require(command, Collections.frequency(named, full) == 1, file + " is named by two options.");
            Usage.require(
                    command,
                    Files.isDirectory(folder)
                            && !Files.isDirectory(full)
                            && Files.isWritable(Files.exists(full) ? full : folder),
                    "Cannot write " + file + ". Name a file in a folder that exists and that you may write to.");
        }
    }

    String title() {
        return title;
    }

    void write(Results results) {
        if (json != null) {
            write(json, JsonReport.of(results));
        }
        if (html != null) {
            write(html, HtmlReport.of(results));
        }
    }

    private static void write(Path file, String text) {
        try {
            // Unlike writeString, this does not fail on half a surrogate pair in someone's text.
            Files.write(file, text.getBytes(StandardCharsets.UTF_8));
        } catch (IOException e) {
            throw new HarnessException("Cannot write " + file + ": " + e.getMessage(), e);
        }
    }
}
