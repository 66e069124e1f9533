package io.smoibridge.service.cli;

import io.smoibridge.codec.catalogue.Catalogue;
import io.smoibridge.service.cli.terminal.Terminal;
import io.smoibridge.service.config.BridgeConfig;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** A subcommand, which reads the configuration and returns an exit code. Picocli fills in the fields. */
abstract class Tool implements Callable<Integer> {
    @Spec
    private @Nullable CommandSpec spec;

    @Option(
            names = {"-c", "--config"},
            paramLabel = "FILE",
            defaultValue = "${env:SMOI_BRIDGE_CONFIG}",
            description =
                    "The configuration. Default: the file that the environment variable SMOI_BRIDGE_CONFIG names.")
    private @Nullable Path file;

    final BridgeConfig config() {
        return BridgeConfig.load(file(), System.getenv());
    }

    /** For a tool that does not log in to the SMP, and so must not ask for its password. */
    final BridgeConfig configWithoutSmp() {
        return BridgeConfig.loadWithoutSmp(file(), System.getenv());
    }

    /** The configuration's, or else the confirmed commands. */
    final Catalogue catalogue() {
        return file == null ? Catalogue.confirmed() : BridgeConfig.loadCatalogue(file, System.getenv());
    }

    final Terminal terminal() {
        return Main.terminal(commandLine());
    }

    final ParameterException mistake(String mend) {
        return new ParameterException(commandLine(), mend);
    }

    final Path file() {
        if (file == null) {
            throw mistake("Give --config FILE, or set SMOI_BRIDGE_CONFIG.");
        }
        return file;
    }

    private CommandLine commandLine() {
        return Objects.requireNonNull(spec).commandLine();
    }
}
