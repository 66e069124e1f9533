package io.smoibridge.harness.cli;

import io.smoibridge.harness.host.HarnessException;
import io.smoibridge.harness.host.Workspace;
import java.time.Duration;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;

@Command(
        name = "smoi-loadtest",
        description = "Tries SMOI Bridge against a real Kafka and a simulated SMP.",
        mixinStandardHelpOptions = true,
        versionProvider = Main.Version.class,
        scope = ScopeType.INHERIT,
        showDefaultValues = true,
        sortOptions = false,
        subcommands = {
            DemoCommand.class,
            ChaosCommand.class,
            UpgradeCommand.class,
            RunCommand.class,
            KafkaCommand.class,
            SmpCommand.class,
            BenchCommand.class,
            SearchCommand.class,
        })
public final class Main {
    private Main() {}

    public static void main(String[] arguments) {
        System.exit(commandLine().execute(arguments));
    }

    /** Exit codes are 0 for success, 1 for a failure and 2 for wrong usage. */
    public static CommandLine commandLine() {
        return new CommandLine(new Main())
                .registerConverter(Duration.class, DurationArgument::parse)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setParameterExceptionHandler(Main::wrongUsage)
                .setExecutionExceptionHandler((failure, command, parsed) -> failed(failure, command));
    }

    private static int wrongUsage(ParameterException mistake, String[] arguments) {
        CommandLine command = mistake.getCommandLine();
        command.getErr().println(mistake.getMessage());
        CommandLine.UnmatchedArgumentException.printSuggestions(mistake, command.getErr());
        command.getErr().println("See " + command.getCommandSpec().qualifiedName() + " --help.");
        return CommandLine.ExitCode.USAGE;
    }

    private static int failed(Exception failure, CommandLine command) throws Exception {
        if (!Workspace.exiting()) {
            if (!(failure instanceof HarnessException)) {
                throw failure;
            }
            command.getErr().println(failure.getMessage());
        }
        return CommandLine.ExitCode.SOFTWARE;
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            String version = Main.class.getPackage().getImplementationVersion();
            return new String[] {"smoi-loadtest " + Objects.requireNonNullElse(version, "(not packaged)")};
        }
    }
}
