package io.smoibridge.service.request.claim;

import io.smoibridge.schemas.Status;
import io.smoibridge.service.commit.Outbox;
import io.smoibridge.service.ledger.Entry;
import org.jspecify.annotations.Nullable;

/**
 * What this process knows of one write that it has claimed, which can be more than the ledger knows. Owned by the
 * pipeline thread.
 *
 * <pre>
 * claimed ──→ sending ──→ outcome ──→ (a late ACK's outcome)
 *    └───────────┴──→ released, where the write certainly did not run; another try is another attempt
 * </pre>
 */
public final class WriteAttempt {

    final Entry.Claim claim;
    boolean sending;

    /** The reply as the ledger stores it. */
    byte @Nullable [] outcome;

    /** Of the outcome, if there is one. */
    Status status = Status.UNKNOWN;

    /** The outbox whose ledger holds the claim as open. */
    @Nullable
    Outbox openIn;

    /** Counts changes, so that the commit of an older one does not pass for that of the latest. */
    int version;

    WriteAttempt(Entry.Claim claim) {
        this.claim = claim;
    }
}
