package io.smoibridge.harness.cli;

import io.smoibridge.harness.chaos.Plan;
import io.smoibridge.harness.chaos.Upgrade;
import io.smoibridge.harness.stack.Release;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "upgrade",
        description = "Upgrades bridge processes from a released version to this build, one at a time and under load,"
                + " and audits the five promises. Exits 1 on any breach or doubt.")
final class UpgradeCommand implements Callable<Integer> {
    @Spec
    @SuppressWarnings("NullAway.Init")
    private CommandSpec command;

    @Mixin
    private final TestbedOptions testbed = new TestbedOptions();

    @Option(
            names = "--from",
            paramLabel = "VERSION|FOLDER",
            description = "1.0.0 or 1.1.0, which is built from git, or a built checkout or unpacked archive.")
    private String from = Release.V1_1_0.toString();

    @Option(
            names = "--hold",
            paramLabel = "TIME",
            defaultValue = "30s",
            description = "How long the load goes on after the last upgrade, before a state-dir is wiped.")
    private Duration hold = Duration.ZERO;

    @Override
    public Integer call() {
        Usage.requireRange(command, "--hold", hold, Duration.ZERO, Duration.ofHours(1));
        Optional<Release> release = Release.named(from);
        Usage.require(
                command,
                release.isPresent() || Files.isExecutable(Path.of(from, "bin/smoi-bridge")),
                "--from must name one of " + List.of(Release.values()) + " or a folder that holds bin/smoi-bridge, and "
                        + from + " does not.");
        Plan plan = testbed.plan(command, 2);
        PrintWriter out = command.commandLine().getOut();
        Path older =
                release.isPresent() ? release.get().build(out) : Path.of(from).toAbsolutePath();
        return new Upgrade(plan, older, hold).run(out) ? CommandLine.ExitCode.OK : CommandLine.ExitCode.SOFTWARE;
    }
}
