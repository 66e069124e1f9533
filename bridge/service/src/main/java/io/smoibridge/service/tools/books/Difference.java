package io.smoibridge.service.tools.books;

import org.jspecify.annotations.Nullable;

/** One thing in which the SMP's log and the bridge disagree. It has a write, a row, or both. */
record Difference(
        Kind kind, @Nullable Write write, @Nullable LogRow row, String detail) {
    enum Kind {
        /** A write that has run, and has no row. */
        MISSING,
        /** A successful row that no write of the bridge explains. */
        NOT_SENT,
        /** A further successful row of one write. */
        DOUBLE,
        /** A write's row with another amount, number or time. */
        OTHER_VALUE,
        /** A write's row with the opposite result. */
        CONTRADICTED,
        /** A row whose result is in neither list, and that no answer of the SMP explains. */
        UNCLEAR
    }
}
