package io.smoibridge.harness.host;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The logs and configuration files of child processes. */
public final class TextFiles {
    private static final int TAIL_LINES = 30;

    private TextFiles() {}

    /** Tolerates a last character that a killed process left half written. */
    public static String read(Path file) {
        try {
            return new String(Files.readAllBytes(file), UTF_8);
        } catch (IOException e) {
            throw new HarnessException("Cannot read " + file + ": " + e, e);
        }
    }

    /** The last lines, for an error message. */
    public static String tail(Path file) {
        List<String> lines = read(file).lines().toList();
        return String.join("\n", lines.subList(Math.max(0, lines.size() - TAIL_LINES), lines.size()));
    }

    /** Makes the file's folder too. */
    public static void write(Path file, String text) {
        try {
            Files.createDirectories(file.toAbsolutePath().getParent());
            Files.writeString(file, text);
        } catch (IOException e) {
            throw new HarnessException("Cannot write " + file + ": " + e, e);
        }
    }
}
