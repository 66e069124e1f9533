package io.smoibridge.harness.host;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A temporary folder and the things that run in it. Closing stops them, the last first, and deletes the folder; so do
 * Ctrl-C and SIGTERM. Safe for any thread.
 */
public final class Workspace implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Workspace.class);

    private static volatile boolean exiting;

    private final Path folder;
    private final Deque<AutoCloseable> parts = new ArrayDeque<>();
    private final Thread hook = new Thread(this::onExit, "workspace-cleanup");
    private boolean closed;
    private boolean keepFiles;

    private Workspace(Path folder) {
        this.folder = folder;
    }

    public static Workspace create(String name) {
        try {
            Workspace workspace =
                    new Workspace(Files.createTempDirectory(name + "-").toAbsolutePath());
            Runtime.getRuntime().addShutdownHook(workspace.hook);
            return workspace;
        } catch (IOException e) {
            throw new HarnessException(
                    "Cannot make a temporary folder: " + e + ". Name another with -Djava.io.tmpdir in JAVA_OPTS.", e);
        }
    }

    /** Whether the JVM is on its way out, so that failures come from parts being stopped under their users. */
    public static boolean exiting() {
        return exiting;
    }

    public Path resolve(String name) {
        return folder.resolve(name);
    }

    /** Starts a part and owns it. A signal that comes meanwhile waits, so that no half-started part is left behind. */
    public synchronized <T extends AutoCloseable> T start(Supplier<T> starter) {
        if (closed || exiting) {
            throw new HarnessException("The run is stopping.");
        }
        T part = starter.get();
        parts.push(part);
        return part;
    }

    /** Leaves the folder in place, as evidence. */
    public synchronized Path keepFiles() {
        keepFiles = true;
        return folder;
    }

    @Override
    public void close() {
        cleanUp();
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException alreadyExiting) {
            // The hook will find nothing left to do.
        }
    }

    private void onExit() {
        exiting = true;
        cleanUp();
    }

    private synchronized void cleanUp() {
        closed = true;
        while (!parts.isEmpty()) {
            try {
                parts.pop().close();
            } catch (Exception e) {
                LOG.warn("A part did not stop cleanly", e);
            }
        }
        if (!keepFiles) {
            Folders.delete(folder);
        }
    }
}
