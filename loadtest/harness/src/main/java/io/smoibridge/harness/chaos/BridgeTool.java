package io.smoibridge.harness.chaos;

import io.smoibridge.harness.host.Child;
import io.smoibridge.harness.host.HarnessException;
import io.smoibridge.harness.host.Home;
import io.smoibridge.harness.host.TextFiles;
import io.smoibridge.harness.stack.BridgeProcess;
import io.smoibridge.schemas.Doubt;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Runs an operator's tool on a bridge's configuration. It writes to tools.log in that folder. */
final class BridgeTool {
    private static final int NEEDS_RECOVERY = 9;

    private final Path config;
    private final Path log;

    BridgeTool(BridgeProcess bridge) {
        config = bridge.configFile();
        log = config.resolveSibling("tools.log");
    }

    /** The tool must find something wrong, mend it, and then find nothing. */
    void recover() {
        run(NEEDS_RECOVERY, "recover");
        run(0, "recover", "--execute");
        run(0, "recover");
    }

    /** Records the true verdict for each of these doubts. */
    void settle(List<Doubt> open, Set<String> idsThatRan) {
        Path file = config.resolveSibling("verdicts.csv");
        TextFiles.write(
                file,
                open.stream()
                        .map(doubt -> doubt.getRequestId()
                                + (idsThatRan.contains(doubt.getRequestId()) ? ",applied\n" : ",not-applied\n"))
                        .collect(Collectors.joining("", "requestId,verdict\n", "")));
        run(0, "doubts", "resolve", "--file", file.toString(), "--by", "chaos");
    }

    private void run(int expected, String... arguments) {
        ProcessBuilder command = Home.launcher("smoi-bridge", arguments)
                .directory(config.resolveSibling("").toFile())
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile()));
        command.command().addAll(List.of("--config", config.toString()));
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
