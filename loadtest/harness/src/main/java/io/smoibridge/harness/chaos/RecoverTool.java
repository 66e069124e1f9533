package io.smoibridge.harness.chaos;

import io.smoibridge.harness.host.Child;
import io.smoibridge.harness.host.HarnessException;
import io.smoibridge.harness.host.Home;
import io.smoibridge.harness.host.TextFiles;
import io.smoibridge.harness.stack.BridgeProcess;
import java.nio.file.Path;
import java.util.List;

/** Runs {@code smoi-bridge recover} on a stopped bridge's configuration. It writes to recover.log in that folder. */
final class RecoverTool {
    private static final int NEEDS_RECOVERY = 9;

    private final Path config;
    private final Path log;

    RecoverTool(BridgeProcess bridge) {
        config = bridge.configFile();
        log = config.resolveSibling("recover.log");
    }

    /** The tool must find something wrong, mend it, and then find nothing. */
    void mend() {
        run(NEEDS_RECOVERY);
        run(0, "--execute");
        run(0);
    }

    private void run(int expected, String... options) {
        ProcessBuilder command = Home.launcher("smoi-bridge", "recover", "--config", config.toString())
                .directory(config.resolveSibling("").toFile())
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile()));
        command.command().addAll(List.of(options));
        command.environment().put("JAVA_OPTS", BridgeProcess.LIGHT_JVM);
        try (Child tool = Child.start(command)) {
            int exitCode = tool.awaitExit();
            if (exitCode != expected) {
                throw new HarnessException(String.join(" ", command.command()) + " exited with " + exitCode
                        + ", not with " + expected + ". Its output ends:\n" + TextFiles.tail(log));
            }
        }
    }
}
