package io.smoibridge.service.ledger;

import io.smoibridge.service.ledger.Entry.Claim;
import io.smoibridge.service.ledger.Entry.Outcome;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One partition's ledger as its owner sees it: the cache, and on top of it the entries that are on their way there.
 * Owned by the pipeline thread.
 */
public final class PartitionLedger {

    private final PartitionCache cache;
    private final String group;
    private final Map<String, Outcome> uncached = new HashMap<>();

    /** For each open claim, oldest first, a ledger offset at or before it. */
    private final Map<String, Long> openSince = new LinkedHashMap<>();

    private List<Entry> staged = new ArrayList<>();

    /** At or before the next page. Boxed once, since every claim refers to it. */
    private Long position;

    PartitionLedger(PartitionCache cache, String group, long position, List<Claim> openClaims, long oldestClaimAt) {
        this.cache = cache;
        this.group = group;
        this.position = position;
        openClaims.forEach(claim -> openSince.put(claim.requestId(), oldestClaimAt));
    }

    public @Nullable Outcome find(String requestId) {
        Outcome recent = uncached.get(requestId);
        return recent != null ? recent : cache.find(requestId);
    }

    /** Stages the entry for the next transaction, and returns the most that it can take in bytes. */
    public int add(Entry entry) {
        staged.add(entry);
        if (entry instanceof Claim) {
            openSince.put(entry.requestId(), position);
        } else {
            openSince.remove(entry.requestId());
        }
        if (entry instanceof Outcome outcome) {
            uncached.put(outcome.requestId(), outcome);
        }
        return PageFormat.sizeAtMost(entry);
    }

    /** Takes what is staged. */
    public Update cut(Progress progress) {
        long replayFrom =
                openSince.isEmpty() ? position : openSince.values().iterator().next();
        Update update = new Update(staged, progress, replayFrom);
        staged = new ArrayList<>();
        return update;
    }

    /** The ledger's share of one transaction. */
    public final class Update {
        private final List<Entry> entries;
        private final Progress progress;
        private final long replayFrom;

        private Update(List<Entry> entries, Progress progress, long replayFrom) {
            this.entries = entries;
            this.progress = progress;
            this.replayFrom = replayFrom;
        }

        /** For the commit thread. */
        public List<byte[]> pages() {
            return PageFormat.write(group, entries, progress);
        }

        /** For the commit thread, once the transaction has committed. */
        public void cache() {
            cache.store(entries, replayFrom, progress);
        }

        /** Back on the pipeline thread, after {@link #cache}. */
        public void cached(long lastPageOffset) {
            position = lastPageOffset;
            for (Entry entry : entries) {
                if (entry instanceof Outcome outcome) {
                    uncached.remove(outcome.requestId(), outcome);
                }
            }
        }
    }
}
