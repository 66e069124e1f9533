package io.smoibridge.service.ledger;

import io.smoibridge.service.ledger.Entry.Claim;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Brings a partition's cache up to date from its pages, and finds the claims that have no outcome. */
final class LedgerReplay {

    private record OpenClaim(Claim claim, long ledgerOffset) {}

    private final PartitionCache cache;
    private final String group;
    private final long start;
    private final Map<String, OpenClaim> open = new LinkedHashMap<>();
    private @Nullable Progress progress;
    private long entries;

    LedgerReplay(PartitionCache cache, String group) {
        this.cache = cache;
        this.group = group;
        this.start = cache.load();
    }

    long start() {
        return start;
    }

    long entries() {
        return entries;
    }

    void apply(long ledgerOffset, Page page) {
        if (page.entries().isEmpty() && page.progress() == null) {
            return; // An owner's mark, which LedgerOwner judges.
        }
        if (!page.group().equals(group)) {
            throw new LedgerException(
                    "The group '" + page.group() + "' has written to the ledger of the group '" + group
                            + "'. Two groups do not fence each other: run every instance of a route under one group.id.");
        }
        for (Entry entry : page.entries()) {
            open.remove(entry.requestId());
            if (entry instanceof Claim claim) {
                open.put(claim.requestId(), new OpenClaim(claim, ledgerOffset));
            }
        }
        entries += page.entries().size();
        if (page.progress() != null) {
            progress = page.progress();
        }
        cache.store(page.entries(), replayFrom(ledgerOffset), progress);
    }

    private long replayFrom(long otherwise) {
        return open.isEmpty() ? otherwise : open.values().iterator().next().ledgerOffset();
    }

    RestoredLedger finish(long ledgerEnd, long committedOffset) {
        List<Claim> claims = open.values().stream().map(OpenClaim::claim).toList();
        return new RestoredLedger(
                new PartitionLedger(cache, group, ledgerEnd, claims, replayFrom(ledgerEnd)),
                claims,
                progress,
                committedOffset);
    }
}
