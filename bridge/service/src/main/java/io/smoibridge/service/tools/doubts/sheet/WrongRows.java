package io.smoibridge.service.tools.doubts.sheet;

import static java.util.Objects.requireNonNullElse;

import io.smoibridge.service.tools.terminal.Terminal;
import io.smoibridge.service.tools.terminal.ToolException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Names a file's wrong rows as they are found, so that one run shows all that must be mended. */
public final class WrongRows {
    private static final int MAX_NAMED = 1_000;

    private final Terminal terminal;
    private int count;

    private @Nullable String suspicion;

    public WrongRows(Terminal terminal) {
        this.terminal = terminal;
    }

    public void add(long line, String why) {
        add("Line " + line, why);
    }

    public void add(String place, String why) {
        if (++count <= MAX_NAMED) {
            terminal.remark(place + ": " + why + ".");
        }
    }

    /** Throws {@link ToolException} if there was one. */
    public void refuseAny() {
        if (count > 0) {
            throw new ToolException((count == 1 ? "1 row is wrong" : count + " rows are wrong")
                    + (count > MAX_NAMED ? ", of which the first " + MAX_NAMED + " are named" : "")
                    + ". Nothing was recorded.");
        }
    }

    /** For a line that can be read, but may be a sign that rows are lost. */
    void suspect(long line, String why) {
        suspicion = requireNonNullElse(suspicion, "Line " + line + " " + why);
    }

    /** The first since the last call, if any. */
    public Optional<String> takeSuspicion() {
        Optional<String> first = Optional.ofNullable(suspicion);
        suspicion = null;
        return first;
    }
}
