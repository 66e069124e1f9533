package io.smoibridge.service.forwarding;

import io.smoibridge.schemas.Reply;

/** What a partition has done with a request that its ledger does not answer. */
public sealed interface Placement {

    enum Way implements Placement {
        /** This is its home. */
        HERE,

        /** This is its home, and here or on its way here another write has its id. */
        ID_TAKEN,

        /** Its copy is staged, which is all the answer that this partition owes it. */
        FORWARDED,

        /** It can neither run here nor be forwarded, until the partition is next restored. */
        WAITS
    }

    /** It cannot be forwarded. */
    record Refused(Reply reply) implements Placement {}
}
