package io.smoibridge.tests.operator;

import io.smoibridge.harness.host.Child;
import io.smoibridge.harness.host.Home;
import io.smoibridge.harness.stack.BridgeSettings;
import io.smoibridge.tests.fixture.Rig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;

/** Runs the packaged program's tools, as an operator would. */
public record Tools(Path folder, BridgeSettings settings) {
    public record Outcome(int exitCode, String out, String err) {
        public Outcome expect(int expected) {
            if (exitCode != expected) {
                throw new AssertionError("Expected exit code " + expected + ", but got " + this);
            }
            return this;
        }
    }

    public static Tools of(Rig rig) {
        return new Tools(rig.workspace().resolve("tools"), rig.settings());
    }

    public Outcome run(String... arguments) throws IOException {
        return run(Home.launcher("smoi-bridge", arguments), "");
    }

    Outcome run(ProcessBuilder command, String input) throws IOException {
        return run(command, input, child -> {});
    }

    /** For a tool that may take longer than a test usually waits. */
    public Outcome runUnhurried(ProcessBuilder command) throws IOException {
        return run(command, "", child -> ProcessHandle.of(child.pid())
                .ifPresent(process -> process.onExit().join()));
    }

    private Outcome run(ProcessBuilder command, String input, Consumer<Child> wait) throws IOException {
        Files.createDirectories(folder);
        Path config = Files.writeString(
                folder.resolve("bridge.yaml"),
                settings.copy().set("admin.listen", "127.0.0.1:0").yaml());
        Path out = folder.resolve("out");
        Path err = folder.resolve("err");
        command.environment().put("SMOI_BRIDGE_CONFIG", config.toString());
        command.directory(folder.toFile())
                .redirectInput(Files.writeString(folder.resolve("in"), input).toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile());
        try (Child child = Child.start(command)) {
            wait.accept(child);
            return new Outcome(child.awaitExit(), Files.readString(out), Files.readString(err));
        }
    }
}
