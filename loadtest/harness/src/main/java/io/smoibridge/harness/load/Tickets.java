package io.smoibridge.harness.load;

import java.security.SecureRandom;
import org.jspecify.annotations.Nullable;

/**
 * The request ids of one run. An id holds its request's number and the time when it was due, so the sender and the
 * reader share no table, and replies to anyone else are told apart. Immutable.
 */
final class Tickets {
    private static final int RADIX = Character.MAX_RADIX;

    private final String prefix = "load-" + Long.toString(new SecureRandom().nextLong(1L << 40), RADIX) + "-";

    /** @param dueMicros from the start of the run */
    record Ticket(int sequence, long dueMicros) {}

    String id(int sequence, long dueMicros) {
        return prefix + Integer.toString(sequence, RADIX) + "-" + Long.toString(dueMicros, RADIX);
    }

    /** Null for an id that is not of this run. */
    @Nullable
    Ticket read(@Nullable String id) {
        if (id == null || !id.startsWith(prefix)) {
            return null;
        }
        int dash = id.lastIndexOf('-');
        try {
            return new Ticket(
                    Integer.parseInt(id, prefix.length(), Math.max(dash, prefix.length()), RADIX),
                    Long.parseLong(id, dash + 1, id.length(), RADIX));
        } catch (NumberFormatException e) {
            return null;
        }
    }
}
