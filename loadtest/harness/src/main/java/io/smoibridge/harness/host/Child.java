package io.smoibridge.harness.host;

import java.io.IOException;
import java.util.concurrent.CompletableFuture;

/**
 * A process that never outlives this JVM. A shell beside it reads a pipe from the JVM and kills the process when the
 * pipe closes, which works even if the JVM is killed or the process is frozen. Safe for any thread.
 */
public final class Child implements AutoCloseable {
    private static final String GUARD = "trap '' INT TERM HUP; read -r _; kill -s KILL \"$1\"";

    private final Process process;
    private final CompletableFuture<?> gone;

    private Child(Process process, Process guard) {
        this.process = process;
        // The guard must not stay to kill a later process with the same id.
        this.gone = process.onExit().thenCompose(ended -> dismiss(guard));
    }

    public static Child start(ProcessBuilder command) {
        Process process = launch(command);
        try {
            return new Child(process, shell(GUARD, process));
        } catch (HarnessException e) {
            process.destroyForcibly();
            throw e;
        }
    }

    public long pid() {
        return process.pid();
    }

    public boolean isAlive() {
        return process.isAlive();
    }

    /** Sends a signal such as TERM, STOP or CONT. */
    public void signal(String name) {
        if (isAlive()) {
            Waits.result(
                    "SIG" + name, shell("kill -s " + name + " \"$1\"", process).onExit());
        }
    }

    /** Waits for the end, and returns the exit code. */
    public int awaitExit() {
        Waits.result("process " + pid() + " to end", gone);
        return process.exitValue();
    }

    /** Kills it with SIGKILL, and waits until it is gone. */
    @Override
    public void close() {
        process.destroyForcibly();
        awaitExit();
    }

    private static CompletableFuture<Process> dismiss(Process guard) {
        return guard.destroyForcibly().onExit();
    }

    private static Process shell(String script, Process target) {
        return launch(new ProcessBuilder("sh", "-c", script, "sh", Long.toString(target.pid()))
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD));
    }

    private static Process launch(ProcessBuilder command) {
        try {
            return command.start();
        } catch (IOException e) {
            throw new HarnessException(String.valueOf(e.getMessage()), e);
        }
    }
}
