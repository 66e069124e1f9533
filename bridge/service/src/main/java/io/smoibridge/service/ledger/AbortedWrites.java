package io.smoibridge.service.ledger;

import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the aborted pages at a ledger's end say. Kafka can confirm a transaction, leave it open, and have it aborted later. The writes
 * that it claimed have then been sent, and nothing tells its pages from those of a transaction that was never confirmed. So every such
 * claim counts. So does every outcome, since an ACK is true whatever became of its transaction.
 */
public final class AbortedWrites {
    private final Map<ClaimMetadata, Entry.Claim> claims = new LinkedHashMap<>();
    private final Map<String, Entry.Claim> latest = new HashMap<>();
    private final Map<ClaimMetadata, byte[]> replies = new HashMap<>();

    private @Nullable Homes homes;
    private long forwardedAt;

    /** Takes the committed claims that have no outcome. */
    public AbortedWrites(List<Entry.Claim> open) {
        open.forEach(claim -> latest.put(claim.requestId(), claim));
    }

    /** A release is left out. A stale owner's page may come late, and its release would free another owner's claim. */
    void add(Entry entry, PartitionCache known) {
        if (entry instanceof Entry.Claim claim && known.find(claim.requestId()) == null) {
            claims.put(claim.stamp(), claim);
            latest.put(claim.requestId(), claim);
        } else if (entry instanceof Entry.Conclusion conclusion) {
            Entry.Claim claim = latest.get(conclusion.requestId());
            if (claim != null) {
                replies.put(claim.stamp(), conclusion.reply());
            }
        }
    }

    /** The copies that it forwarded may have committed, so a retry must go the same way. */
    void add(Progress progress) {
        homes = Homes.union(homes, progress.homes());
        forwardedAt = Math.max(forwardedAt, progress.forwardedAt());
    }

    @Nullable
    Homes homes() {
        return homes;
    }

    long forwardedAt() {
        return forwardedAt;
    }

    /** Those that no committed page has. An id can have several. */
    public Collection<Entry.Claim> claims() {
        return claims.values();
    }

    /** The stored reply that concluded the claim, if there is one. */
    public byte @Nullable [] replyTo(Entry.Claim claim) {
        return replies.get(claim.stamp());
    }
}
