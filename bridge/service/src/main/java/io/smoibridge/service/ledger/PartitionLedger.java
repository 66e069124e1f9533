package io.smoibridge.service.ledger;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One partition's ledger as its owner sees it: the cache, and on top of it the entries that are on their way there.
 * Owned by the pipeline thread.
 */
public final class PartitionLedger {

    private final PartitionCache cache;
    private final String group;
    private final DedupWindow window;
    private final Map<String, Entry.Outcome> uncached = new HashMap<>();

    /** For each open claim, oldest first, a ledger offset at or before it. */
    private final Map<String, Long> openSince = new LinkedHashMap<>();

    private List<Entry> staged = new ArrayList<>();
    private List<Entry.Outcome> stagedOutcomes = new ArrayList<>();
    private Consumer<Entry.Outcome> onOutcome = outcome -> {};

    /** At or before the next page. Boxed once, since every claim refers to it. */
    private Long position;

    private long nextPage;
    private Page.Predecessor lastWritten;

    /** @param lastPage the number of the ledger's last page */
    PartitionLedger(
            PartitionCache cache,
            String group,
            DedupWindow window,
            long position,
            long lastPage,
            Page.Predecessor lastWritten,
            List<Entry.Claim> openClaims,
            long oldestClaimAt) {
        this.cache = cache;
        this.group = group;
        this.window = window;
        this.position = position;
        this.lastWritten = lastWritten;
        this.nextPage = lastPage == Page.UNNUMBERED ? Page.UNNUMBERED : lastPage + 1;
        openClaims.forEach(claim -> openSince.put(claim.requestId(), oldestClaimAt));
    }

    /** Whether its pages are written in format 2. Once they are, they always will be. */
    public boolean isFormat2() {
        return nextPage != Page.UNNUMBERED;
    }

    /** Must come before anything is staged. */
    public void useFormat2() {
        nextPage = Math.max(1, nextPage);
    }

    /** The outcome, if it is staged or has only just committed. */
    Entry.@Nullable Outcome uncached(String requestId) {
        return uncached.get(requestId);
    }

    PartitionCache cache() {
        return cache;
    }

    /** The listener hears of each outcome as it is staged. */
    void onOutcome(Consumer<Entry.Outcome> listener) {
        onOutcome = listener;
    }

    /** Stages the entry for the next transaction, and returns the most that it can take in bytes. */
    public int add(Entry entry) {
        boolean closesClaim = false;
        if (entry instanceof Entry.Claim) {
            openSince.put(entry.requestId(), position);
        } else {
            closesClaim = openSince.remove(entry.requestId()) != null;
        }
        if (entry instanceof Entry.Outcome outcome) {
            uncached.put(outcome.requestId(), outcome);
            stagedOutcomes.add(outcome);
            onOutcome.accept(outcome);
            staged.add(closesClaim && isFormat2() ? new Entry.Conclusion(outcome.requestId(), outcome.reply()) : entry);
        } else {
            staged.add(entry);
        }
        return PageFormat.sizeAtMost(entry);
    }

    /** Takes what is staged. */
    public Update cut(Progress progress, long now) {
        long replayFrom =
                openSince.isEmpty() ? position : openSince.values().iterator().next();
        Update update = new Update(
                PageFormat.paginate(group, nextPage, lastWritten, staged, progress),
                stagedOutcomes,
                progress,
                replayFrom);
        if (isFormat2()) {
            nextPage = update.lastPage() + 1;
        }
        lastWritten = new Page.Predecessor(now, window.length().toMillis());
        staged = new ArrayList<>();
        stagedOutcomes = new ArrayList<>();
        return update;
    }

    /** The ledger's share of one transaction. */
    public final class Update {
        private final List<Page> pages;
        private final List<Entry.Outcome> outcomes;
        private final Progress progress;
        private final long replayFrom;

        private Update(List<Page> pages, List<Entry.Outcome> outcomes, Progress progress, long replayFrom) {
            this.pages = pages;
            this.outcomes = outcomes;
            this.progress = progress;
            this.replayFrom = replayFrom;
        }

        /** The number of its last page; 0 in format 1. */
        public long lastPage() {
            return pages.get(pages.size() - 1).number();
        }

        /** For the commit thread. */
        public List<byte[]> pages() {
            return pages.stream().map(PageFormat::write).toList();
        }

        /** For the commit thread, once the transaction has committed. */
        public void cache() {
            cache.store(outcomes, replayFrom, progress);
        }

        /** Back on the pipeline thread, after {@link #cache}. */
        public void cached(long lastPageOffset) {
            if (lastPageOffset < position) {
                // Written on, the ledger would look whole to an instance whose cache ends in the part that was lost.
                throw new LedgerException("A ledger page got offset " + lastPageOffset + ", though its partition had"
                        + " reached " + position + ". Kafka has lost ledger records. See 'After losing ledger pages' in"
                        + " docs/operations.md.");
            }
            position = lastPageOffset;
            for (Entry outcome : outcomes) {
                uncached.remove(outcome.requestId(), outcome);
            }
        }
    }
}
