package io.smoibridge.harness.load.report;

import io.smoibridge.harness.load.CommandFigures;
import java.util.List;
import java.util.stream.Stream;

/** The figures of each command, as the terminal and the page show them. */
final class CommandTable {
    private CommandTable() {}

    static List<String> headings() {
        return Stream.concat(
                        Stream.of("Command", "requests", "errors", "replies/s"),
                        Results.PERCENTILES.stream().map(each -> Figures.percentile(each) + " ms"))
                .toList();
    }

    /** The command, and then its figures. */
    static List<String> row(CommandFigures command) {
        boolean timed = command.latency().getTotalCount() > 0;
        return Stream.concat(
                        Stream.of(
                                command.command(),
                                Figures.of(command.requests()),
                                Figures.of(command.errors()),
                                Figures.of(command.throughput())),
                        Results.PERCENTILES.stream().map(each -> timed ? Figures.of(command.latencyMs(each)) : "-"))
                .toList();
    }
}
