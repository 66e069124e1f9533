package io.smoibridge.harness.host;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.function.Consumer;

/** A folder under {@code target} that tools such as git and Maven fill once, and that later runs reuse. */
public final class CachedBuild {
    /** Enough for Maven's first downloads on a slow line. */
    private static final Duration TOOL_PATIENCE = Duration.ofMinutes(20);

    private final Path folder;

    private CachedBuild(Path folder) {
        this.folder = folder;
    }

    /** The folder gets its name only when it is complete, so a build that failed or was interrupted is never reused. */
    public static Path of(String name, Consumer<CachedBuild> steps) {
        Path complete = Home.folder().resolve("target").resolve(name);
        if (Files.isDirectory(complete)) {
            return complete;
        }
        Path draft =
                complete.resolveSibling(name + "." + ProcessHandle.current().pid());
        try {
            Files.createDirectories(draft);
            steps.accept(new CachedBuild(draft));
            Files.move(draft, complete, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            // Another run may have finished the same build first.
            if (!Files.isDirectory(complete)) {
                throw new HarnessException("Cannot make " + complete + ": " + e, e);
            }
        } finally {
            Folders.delete(draft);
        }
        return complete;
    }

    public Path resolve(String name) {
        return folder.resolve(name);
    }

    /** Runs a tool in the folder. Fails with the end of its output unless it exits with 0. */
    public void run(String... command) {
        Path log = resolve("build.log");
        ProcessBuilder tool = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        try (Child child = Child.start(tool)) {
            if (!Waits.within(TOOL_PATIENCE, () -> !child.isAlive()) || child.awaitExit() != 0) {
                throw new HarnessException(
                        "This command failed: " + String.join(" ", command) + "\n" + TextFiles.tail(log));
            }
        }
    }
}
