package io.smoibridge.service.tools.doubts.sheet;

import io.smoibridge.service.tools.terminal.Terminal;
import io.smoibridge.service.tools.terminal.ToolException;

/** Names a file's wrong rows as they are found, so that one run shows all that must be mended. */
public final class WrongRows {
    private static final int MAX_NAMED = 1_000;

    private final Terminal terminal;
    private int count;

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
}
