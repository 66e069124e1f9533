package io.smoibridge.harness.cli;

import io.smoibridge.harness.host.Workspace;
import io.smoibridge.harness.search.SearchTrial;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "search",
        description = "Fills Kafka with a day of answered requests, and times 'smoi-bridge find' among them.",
        footer = "%nExit codes: 0 passed, 1 a search was wrong or too slow, 2 wrong usage.")
final class SearchCommand implements Callable<Integer> {
    @Spec
    @SuppressWarnings("NullAway.Init")
    private CommandSpec command;

    @Option(names = "--requests", paramLabel = "N", description = "The default takes a few GB of the temporary folder.")
    private int requests = 5_000_000;

    @Override
    public Integer call() {
        Usage.requireRange(command, "--requests", requests, 10, 100_000_000);
        try (Workspace workspace = Workspace.create("smoi-search")) {
            boolean passed = new SearchTrial(workspace, command.commandLine().getOut()).run(requests);
            return passed ? CommandLine.ExitCode.OK : CommandLine.ExitCode.SOFTWARE;
        }
    }
}
