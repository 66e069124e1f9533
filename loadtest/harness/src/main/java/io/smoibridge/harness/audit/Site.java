package io.smoibridge.harness.audit;

import java.util.Locale;

/** Where a record was written or a command was sent from. A run without a fail-over has only the first. */
enum Site {
    FIRST,
    SECOND;

    @Override
    public String toString() {
        return "the " + name().toLowerCase(Locale.ROOT) + " site";
    }
}
