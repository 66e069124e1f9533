package io.smoibridge.harness.stack;

import io.smoibridge.harness.host.HarnessException;
import io.smoibridge.harness.host.Workspace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A catalogue file that gives the simulator's code for "busy" its meaning, as an operator would for a real SMP's. */
public final class BusyCatalogue {

    private BusyCatalogue() {}

    /** Returns its path. */
    public static String writeIn(Workspace workspace) {
        Path file = workspace.resolve("busy.yaml");
        try {
            return Files.writeString(file, "retn: [{code: 23, text: The system is busy, effect: busy}]\n")
                    .toString();
        } catch (IOException e) {
            throw new HarnessException("Cannot write " + file + ": " + e, e);
        }
    }
}
