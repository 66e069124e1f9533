package io.smoibridge.harness.host;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalLong;

/** A process's resident memory in bytes, as Linux reports it. Empty on other systems, and once the process has ended. */
public final class ResidentMemory {
    private ResidentMemory() {}

    public static OptionalLong now(long pid) {
        return read(pid, "VmRSS:");
    }

    public static OptionalLong peak(long pid) {
        return read(pid, "VmHWM:");
    }

    private static OptionalLong read(long pid, String field) {
        try {
            return Files.readAllLines(Path.of("/proc", Long.toString(pid), "status")).stream()
                    .filter(line -> line.startsWith(field))
                    .mapToLong(line -> 1024 * Long.parseLong(line.replaceAll("\\D", "")))
                    .findFirst();
        } catch (IOException noSuchProcess) {
            return OptionalLong.empty();
        }
    }
}
