package io.smoibridge.harness.cli;

import io.smoibridge.harness.demo.Demo;
import io.smoibridge.harness.host.Workspace;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "demo", description = "Starts Kafka, a simulated SMP and the bridge, and plays a short tour.")
final class DemoCommand implements Callable<Integer> {
    @Spec
    @SuppressWarnings("NullAway.Init")
    private CommandSpec command;

    @Option(names = "--stay", description = "Keeps all running until Ctrl-C, and prints how to send requests.")
    private boolean stay;

    @Override
    public Integer call() {
        try (Workspace workspace = Workspace.create("smoi-demo")) {
            Demo demo = new Demo(workspace, command.commandLine().getOut());
            demo.play();
            if (stay) {
                demo.stay();
            }
        }
        return CommandLine.ExitCode.OK;
    }
}
