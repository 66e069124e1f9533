package io.smoibridge.service.cli;

import io.smoibridge.codec.catalogue.Catalogue;
import io.smoibridge.service.config.ClusterConfig;
import io.smoibridge.service.config.Configuration;
import io.smoibridge.service.config.Route;
import io.smoibridge.service.tools.terminal.Terminal;
import java.nio.file.Path;
import java.util.List;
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

    final Configuration config() {
        return Configuration.load(file(), System.getenv());
    }

    /** For a tool that does not log in to the SMP, and so must not ask for its password. */
    final Configuration configWithoutSmp() {
        return Configuration.loadWithoutSmp(file(), System.getenv());
    }

    /** The configuration's, or else the confirmed commands. */
    final Catalogue catalogue() {
        return file == null ? Catalogue.confirmed() : Configuration.loadCatalogue(file, System.getenv());
    }

    /** The route with that request topic, or all of them for null. */
    final List<Route> routes(ClusterConfig config, @Nullable String topic) {
        return topic == null
                ? config.routes()
                : List.of(config.route(topic)
                        .orElseThrow(() -> mistake("--route is one of " + config.requestTopics() + ".")));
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
