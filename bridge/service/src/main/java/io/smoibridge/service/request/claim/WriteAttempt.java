package io.smoibridge.service.request.claim;

import io.smoibridge.schemas.Status;
import io.smoibridge.service.ledger.Entry;
import io.smoibridge.service.ledger.PartitionLedger;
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

    /** Null unless the ledger of the partition's present outbox holds the claim as open. */
    PartitionLedger.@Nullable ClaimGroup openIn;

    WriteAttempt(Entry.Claim claim) {
        this.claim = claim;
    }
}
