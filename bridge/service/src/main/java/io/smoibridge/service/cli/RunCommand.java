package io.smoibridge.service.cli;

import io.smoibridge.service.config.LiveConfig;
import io.smoibridge.service.daemon.Daemon;
import io.smoibridge.service.logging.Logging;
import picocli.CommandLine.Command;

@Command(
        name = "run",
        description = "Runs the bridge. SIGTERM or Ctrl-C drains and stops it, and SIGHUP reloads its settings.",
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
        LiveConfig settings = new LiveConfig(file(), System.getenv());
        Logging.start(settings.get().log(), System.out);
        return new Daemon(settings, Main.VERSION).run() ? ExitCode.OK : ExitCode.FAILURE;
    }
}
