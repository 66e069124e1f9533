package io.smoibridge.service.tools.terminal;

import io.smoibridge.client.SmoiSettings;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;

/** Where a tool writes its conversation with the SMP: to a file if one is named, or else to standard error if {@code wire-trace} is on. */
public final class TraceOutput implements AutoCloseable {
    private final Terminal terminal;
    private final @Nullable Path file;
    private final @Nullable PrintWriter out;

    /** Throws {@link ToolException} if the file cannot be written. */
    public TraceOutput(@Nullable Path file, Terminal terminal) {
        this.terminal = terminal;
        this.file = file;
        try {
            out = file == null
                    ? null
                    : new PrintWriter(Files.newBufferedWriter(file, StandardOpenOption.CREATE_NEW), true);
        } catch (FileAlreadyExistsException e) {
            throw new ToolException(file + " exists already. Give --trace a new file.", e);
        } catch (IOException e) {
            throw new ToolException(
                    "Cannot write " + file + ". Check that its folder exists, and may be written to.", e);
        }
        if (out != null) {
            out.println("# smoi-trace/1: seconds, connection, and the bytes sent (>) or received (<).");
            out.println(
                    "# Secrets are ***, and numbers of seven digits or more are stand-ins. Read it before you pass it on.");
        }
    }

    public SmoiSettings appliedTo(SmoiSettings settings) {
        if (out != null) {
            return settings.toBuilder().traceTo(out::println).build();
        }
        return settings.wireTrace()
                ? settings.toBuilder().traceTo(terminal::remark).build()
                : settings;
    }

    /** A command may have run by now, so a failure is only a remark. */
    @Override
    public void close() {
        if (out != null) {
            out.close();
            if (out.checkError()) {
                terminal.remark("The trace in " + file + " is not whole. Is the disk full?");
            }
        }
    }
}
