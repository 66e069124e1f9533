package io.smoibridge.service.cli;

import io.smoibridge.schemas.registry.RegistryUnavailableException;
import io.smoibridge.schemas.registry.SchemaNotRegisteredException;
import io.smoibridge.service.config.ConfigException;
import io.smoibridge.service.logging.Logging;
import io.smoibridge.service.tools.terminal.Terminal;
import io.smoibridge.service.tools.terminal.ToolException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The {@code smoi-bridge} program. */
@Command(
        name = "smoi-bridge",
        description = "Runs requests from Kafka as MML commands on a prepaid SMP.",
        scope = ScopeType.INHERIT,
        mixinStandardHelpOptions = true,
        versionProvider = Main.Version.class,
        subcommands = {
            RunCommand.class,
            CheckCommand.class,
            StatusCommand.class,
            WaitingCommand.class,
            FindCommand.class,
            SendCommand.class,
            CommandsCommand.class,
            DoubtsCommand.class,
            ExportCommand.class,
            ReconcileCommand.class,
            RecoverCommand.class
        })
public final class Main {
    /** Classes that do not come from the jar have no version. */
    static final String VERSION =
            Objects.requireNonNullElse(Main.class.getPackage().getImplementationVersion(), "dev");

    private Main() {}

    public static void main(String[] args) {
        Logging.silence();
        System.exit(run(
                new PrintWriter(System.out, true, StandardCharsets.UTF_8),
                new PrintWriter(System.err, true, StandardCharsets.UTF_8),
                args));
    }

    static int run(PrintWriter out, PrintWriter err, String... args) {
        return new CommandLine(new Main())
                .setOut(out)
                .setErr(err)
                .setExpandAtFiles(false)
                .setParameterExceptionHandler((mistake, given) -> usage(mistake))
                .setExecutionExceptionHandler(Main::failure)
                .execute(args);
    }

    static Terminal terminal(CommandLine command) {
        return new Terminal(command.getOut(), command.getErr());
    }

    private static int usage(ParameterException mistake) {
        CommandLine command = mistake.getCommandLine();
        Terminal terminal = terminal(command);
        terminal.remark(String.valueOf(mistake.getMessage()));
        if (!UnmatchedArgumentException.printSuggestions(mistake, command.getErr())
                && !command.getSubcommands().isEmpty()) {
            command.usage(command.getErr());
        } else {
            terminal.remark("Try '" + command.getCommandSpec().qualifiedName() + " --help'.");
        }
        return ExitCode.USAGE;
    }

    private static int failure(Exception failure, CommandLine command, ParseResult parsed) throws Exception {
        if (failure instanceof ConfigException config) {
            config.problems().forEach(terminal(command)::remark);
            return ExitCode.USAGE;
        }
        if (failure instanceof ToolException
                || failure instanceof RegistryUnavailableException
                || failure instanceof SchemaNotRegisteredException) {
            terminal(command).remark(String.valueOf(failure.getMessage()));
            return ExitCode.FAILURE;
        }
        throw failure;
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"smoi-bridge " + VERSION};
        }
    }
}
