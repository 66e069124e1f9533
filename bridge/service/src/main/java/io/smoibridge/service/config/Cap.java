package io.smoibridge.service.config;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Limits on one command of a route. One that is not set is {@link #NONE}.
 *
 * @param amount the parameter that holds it, or null if the command has none
 */
public record Cap(
        String command,
        @Nullable String amount,
        long each,
        Duration period,
        long keyWrites,
        long keySum,
        long routeSum) {
    public static final long NONE = Long.MAX_VALUE;

    /** The parameters that hold an amount in the bundled commands. */
    public static final List<String> AMOUNTS = List.of("INCRMENT", "VALUE");

    public boolean limitsKeys() {
        return keyWrites != NONE || keySum != NONE;
    }
}
