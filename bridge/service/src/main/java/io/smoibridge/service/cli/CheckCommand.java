package io.smoibridge.service.cli;

import io.smoibridge.service.tools.check.Checkup;
import picocli.CommandLine.Command;

@Command(
        name = "check",
        description =
                "Tries the configuration, this machine, Kafka, the topics and a login to each SMP endpoint. Changes nothing.",
        exitCodeListHeading = ExitCode.HEADING,
        exitCodeList = {"0:Every step passed, perhaps with warnings.", "1:A step failed.", ExitCode.USAGE_HELP})
final class CheckCommand extends Tool {
    @Override
    public Integer call() throws InterruptedException {
        return Checkup.run(config(), terminal()) ? ExitCode.OK : ExitCode.FAILURE;
    }
}
