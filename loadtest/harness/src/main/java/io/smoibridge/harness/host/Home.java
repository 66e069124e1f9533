package io.smoibridge.harness.host;

import java.nio.file.Path;
import java.util.List;

/** The checkout or unpacked archive that the harness runs from. */
public final class Home {
    private static final String PROPERTY = "smoi.home";

    private Home() {}

    public static Path folder() {
        String home = System.getProperty(PROPERTY);
        if (home == null) {
            throw new HarnessException("The system property " + PROPERTY
                    + " is not set. Start through bin/smoi-loadtest, or set it to the folder that holds bin.");
        }
        return Path.of(home).toAbsolutePath();
    }

    /** A program of this JVM's own JDK, such as {@code java}. */
    public static String javaTool(String name) {
        return Path.of(System.getProperty("java.home"), "bin", name).toString();
    }

    /** Runs one of the launchers in {@code bin} on the same Java as this JVM, without this JVM's own options. */
    public static ProcessBuilder launcher(String name, String... arguments) {
        return launcher(folder(), name, arguments);
    }

    /** The same for another checkout or unpacked archive. */
    public static ProcessBuilder launcher(Path home, String name, String... arguments) {
        ProcessBuilder command =
                new ProcessBuilder(home.resolve("bin").resolve(name).toString());
        command.command().addAll(List.of(arguments));
        command.environment().put("JAVA_HOME", System.getProperty("java.home"));
        command.environment().remove("JAVA_OPTS");
        return command;
    }
}
