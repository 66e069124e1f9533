package io.smoibridge.service.admission;

import io.smoibridge.schemas.Reply;

/** What becomes of a request that is not refused. */
public sealed interface Decision permits Order, Decision.Stored {

    /** The ledger has the write's outcome already. */
    record Stored(Reply reply) implements Decision {}
}
