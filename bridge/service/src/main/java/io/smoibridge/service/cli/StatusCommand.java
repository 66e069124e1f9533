package io.smoibridge.service.cli;

import io.smoibridge.service.config.Configuration;
import io.smoibridge.service.ledger.InstanceState;
import io.smoibridge.service.tools.status.FleetStatus;
import java.time.Duration;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "status",
        description = "Shows the instances, their partitions, the backlog, open doubts and what is wrong.",
        exitCodeListHeading = ExitCode.HEADING,
        exitCodeList = {
            "0:Kafka shows nothing wrong.",
            "1:Kafka could not be asked.",
            ExitCode.USAGE_HELP,
            ExitCode.NEEDS_ATTENTION + ":Something needs attention, such as an old backlog or open doubts.",
            ExitCode.NOT_SERVING + ":Requests are not served, or a topic is missing or unsafe."
        })
final class StatusCommand extends Tool {
    @Option(
            names = "--max-age",
            paramLabel = "DURATION",
            converter = TimeArguments.Length.class,
            description = "How long a request may wait before that needs attention. Default: 15s.")
    private Duration maxAge = InstanceState.LONG_WAIT;

    @Option(names = "--json", description = "Prints one JSON object, with every partition.")
    private boolean json;

    @Override
    public Integer call() {
        Configuration config = configWithoutSmp();
        return switch (FleetStatus.show(config.cluster(), config.instance().stateDir(), maxAge, json, terminal())) {
            case OK -> ExitCode.OK;
            case WARN -> ExitCode.NEEDS_ATTENTION;
            case FAIL -> ExitCode.NOT_SERVING;
        };
    }
}
