package io.smoibridge.service.doubts;

import io.smoibridge.schemas.Doubt;

/**
 * Doubts about writes that may have run although the ledger has no record of them. They are made from the request alone.
 * So {@code sentAt} is the request record's timestamp, {@code sent} lacks the tag, and the source's offset may not be the
 * one that a token was made from.
 */
public final class UnrecordedDoubts {
    /** The name of the error code, whose package this one may not use. */
    static final String CAUSE = "UNRECORDED";

    private UnrecordedDoubts() {}

    public static boolean includes(Doubt doubt) {
        return CAUSE.equals(doubt.getCause());
    }
}
