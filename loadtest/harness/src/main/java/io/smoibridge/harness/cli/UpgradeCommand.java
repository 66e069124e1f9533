package io.smoibridge.harness.cli;

import io.smoibridge.harness.chaos.Plan;
import io.smoibridge.harness.chaos.Upgrade;
import io.smoibridge.harness.stack.Release;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "upgrade",
        description = "Upgrades bridge processes from the released version to this build, one at a time and under load,"
                + " and audits the five promises. Exits 1 on any breach or doubt.")
final class UpgradeCommand implements Callable<Integer> {
    @Spec
    @SuppressWarnings("NullAway.Init")
    private CommandSpec command;

    @Mixin
    private final TestbedOptions testbed = new TestbedOptions();

    @Option(
            names = "--from",
            paramLabel = "FOLDER",
            showDefaultValue = CommandLine.Help.Visibility.NEVER,
            description = "A built checkout or unpacked archive to upgrade from. Without it, " + Release.COMMIT
                    + " is built from git.")
    private @Nullable Path from;

    @Option(
            names = "--hold",
            paramLabel = "TIME",
            defaultValue = "30s",
            description = "How long the load goes on after the last upgrade, before a state-dir is wiped.")
    private Duration hold = Duration.ZERO;

    @Override
    public Integer call() {
        Usage.requireRange(command, "--hold", hold, Duration.ZERO, Duration.ofHours(1));
        Usage.require(
                command,
                from == null || Files.isExecutable(from.resolve("bin/smoi-bridge")),
                "--from must name a folder that holds bin/smoi-bridge, and " + from + " does not.");
        Plan plan = testbed.plan(command, 2);
        PrintWriter out = command.commandLine().getOut();
        Path older = from == null ? Release.build(out) : from.toAbsolutePath();
        return new Upgrade(plan, older, hold).run(out) ? CommandLine.ExitCode.OK : CommandLine.ExitCode.SOFTWARE;
    }
}
