package io.smoibridge.service.cli;

import io.smoibridge.service.config.BridgeConfig;
import io.smoibridge.service.ops.logging.Logging;
import picocli.CommandLine.Command;

@Command(
        name = "run",
        description = "Runs the bridge. SIGTERM or Ctrl-C drains and stops it.",
        exitCodeListHeading = ExitCode.HEADING,
        exitCodeList = {
            "0:Stopped on request.",
            "1:Refused to start, or stopped on an error. The last log line says why.",
            ExitCode.USAGE_HELP,
            "3:Out of memory."
        })
final class RunCommand extends Tool {
    @Override
    public Integer call() {
        BridgeConfig config = config();
        Logging.start(config.log(), System.out);
        return new Daemon(config).run();
    }
}
