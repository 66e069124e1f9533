package io.smoibridge.simulator;

import org.jspecify.annotations.Nullable;

/**
 * A command as a fault's condition sees it.
 *
 * @param msisdn null for a list, a range or a command without one
 */
public record Received(
        String name, @Nullable String msisdn, @Nullable String comment) {
    public boolean isWrite() {
        return !(name.startsWith("DISP ") || name.startsWith("LIST ") || name.startsWith("QUERY "));
    }
}
