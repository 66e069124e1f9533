package io.smoibridge.service.ledger;

import io.smoibridge.service.config.LedgerRules;
import io.smoibridge.service.ledger.Entry.Outcome;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.jspecify.annotations.Nullable;

/**
 * One partition's ledger as its owner sees it: the cache, and on top of it the entries that are on their way there. Each method
 * that stages an entry for the next transaction returns the bytes that it takes. Owned by the pipeline thread.
 */
public final class PartitionLedger {

    /** Counts the open claims that lie at or after one ledger offset. The cache's checkpoint does not pass any of them. */
    public static final class ClaimGroup {
        private final long position;
        private int open;

        private ClaimGroup(long position, int open) {
            this.position = position;
            this.open = open;
        }
    }

    private final TopicPartition partition;
    private final Uuid ledgerId;
    private final PartitionCache cache;
    private final LedgerRules rules;
    private final ClaimGroup inherited;

    /** Oldest first. The last takes the new claims. */
    private final Deque<ClaimGroup> claimGroups = new ArrayDeque<>();

    /** The outcomes of each transaction that the cache lacks, oldest first. The last is the one that is being staged. */
    private final List<Map<String, Outcome>> uncached = new ArrayList<>();

    private List<Outcome> stagedOutcomes = new ArrayList<>();
    private PageBuilder staged;
    private Consumer<Outcome> onOutcome = outcome -> {};

    /** At or before the next page. */
    private long position;

    private long nextPage;
    private Page.Predecessor lastWritten;

    /** @param lastPage the number of the ledger's last page */
    PartitionLedger(
            TopicPartition partition,
            Uuid ledgerId,
            PartitionCache cache,
            LedgerRules rules,
            long position,
            long lastPage,
            Page.Predecessor lastWritten,
            int openClaims,
            long oldestClaimAt) {
        this.cache = cache;
        this.partition = partition;
        this.ledgerId = ledgerId;
        this.rules = rules;
        this.position = position;
        this.lastWritten = lastWritten;
        this.nextPage = lastPage == Page.UNNUMBERED ? Page.UNNUMBERED : lastPage + 1;
        this.staged = new PageBuilder(isFormat2());
        this.inherited = new ClaimGroup(oldestClaimAt, openClaims);
        claimGroups.addAll(List.of(inherited, new ClaimGroup(position, 0)));
        uncached.add(new HashMap<>());
    }

    /** Whether its pages are written in format 2. Once they are, they always will be. */
    public boolean isFormat2() {
        return nextPage != Page.UNNUMBERED;
    }

    /** Must come before anything is staged. */
    public void useFormat2() {
        nextPage = Math.max(1, nextPage);
        staged = new PageBuilder(true);
    }

    /** The claims that earlier owners left open. */
    public ClaimGroup inheritedClaims() {
        return inherited;
    }

    /** The group that a claim joins if it is staged now. */
    public ClaimGroup newClaims() {
        return claimGroups.getLast();
    }

    public int claim(Entry.Claim claim) {
        newClaims().open++;
        return staged.add(claim);
    }

    /** Stages the outcome or the release of a claim of that group. */
    public int endClaim(ClaimGroup claims, Entry end) {
        claims.open--;
        if (end instanceof Outcome outcome) {
            remember(outcome);
            return staged.add(isFormat2() ? new Entry.Conclusion(outcome.requestId(), outcome.reply()) : outcome);
        }
        return staged.add(end);
    }

    /** For an outcome that replaces an earlier one. */
    public int correct(Outcome outcome) {
        remember(outcome);
        return staged.add(outcome);
    }

    private void remember(Outcome outcome) {
        uncached.get(uncached.size() - 1).put(outcome.requestId(), outcome);
        stagedOutcomes.add(outcome);
        onOutcome.accept(outcome);
    }

    /** The outcome, if it is staged or has only just committed. */
    @Nullable
    Outcome uncached(String requestId) {
        Outcome found = null;
        for (int i = uncached.size() - 1; i >= 0 && found == null; i--) {
            found = uncached.get(i).get(requestId);
        }
        return found;
    }

    /** For a thread that may wait for the disk. */
    public @Nullable Outcome find(String requestId) {
        Outcome recent = uncached(requestId);
        return recent != null || !cache.mayContain(requestId) ? recent : cache.find(requestId);
    }

    PartitionCache cache() {
        return cache;
    }

    /** The listener hears of each outcome as it is staged. */
    void onOutcome(Consumer<Outcome> listener) {
        onOutcome = listener;
    }

    /** Takes what is staged. */
    public Update cut(Progress progress, long now) {
        return cut(progress, now, PageHeader.Kind.SERVING, 0);
    }

    /** The same for a recovery. See {@link PageHeader}. */
    public Update cut(Progress progress, long now, PageHeader.Kind kind, long firstRead) {
        // It never goes back, though the next owner's clock may be behind this one's.
        Page.Predecessor written = new Page.Predecessor(
                Math.max(now, lastWritten.writtenAt()), rules.window().length().toMillis());
        claimGroups.removeIf(claims -> claims.open == 0);
        claimGroups.add(new ClaimGroup(position, 0));
        Update update = new Update(
                new PageHeader(ledgerId, now, kind, firstRead),
                staged.cut(rules.group(), nextPage, lastWritten, written, progress),
                stagedOutcomes,
                uncached.get(uncached.size() - 1),
                progress,
                claimGroups.getFirst().position);
        if (isFormat2()) {
            nextPage = update.lastPage() + 1;
        }
        lastWritten = written;
        // With room to spare, since each look-up that meets another id there costs a fetch from memory.
        uncached.add(new HashMap<>(4 * stagedOutcomes.size()));
        stagedOutcomes = new ArrayList<>(stagedOutcomes.size());
        return update;
    }

    /** The ledger's share of one transaction. */
    public final class Update {
        private final PageHeader header;
        private final List<PageBuilder.Draft> pages;
        private final List<Outcome> outcomes;
        private final Map<String, Outcome> byId;
        private final Progress progress;
        private final long replayFrom;
        private byte[] lastValue = {};

        private Update(
                PageHeader header,
                List<PageBuilder.Draft> pages,
                List<Outcome> outcomes,
                Map<String, Outcome> byId,
                Progress progress,
                long replayFrom) {
            this.header = header;
            this.pages = pages;
            this.outcomes = outcomes;
            this.byId = byId;
            this.progress = progress;
            this.replayFrom = replayFrom;
        }

        private long lastPage() {
            return pages.get(pages.size() - 1).head().number();
        }

        /**
         * The offset that the group commits with these pages.
         *
         * @param passed see {@link CommitMetadata#passed}
         */
        public OffsetAndMetadata offset(long passed) {
            long firstOpen = progress.answered().firstOpen();
            CommitMetadata metadata = new CommitMetadata(
                    ledgerId.toString(),
                    lastPage(),
                    header.writtenAt(),
                    progress.homes(),
                    rules.window().length().toMillis(),
                    passed > firstOpen ? passed : 0);
            return new OffsetAndMetadata(firstOpen, metadata.text());
        }

        /** For the commit thread. */
        public List<ProducerRecord<byte[], byte[]>> records() {
            List<ProducerRecord<byte[], byte[]>> records = new ArrayList<>(pages.size());
            for (PageBuilder.Draft page : pages) {
                lastValue = PageFormat.write(page);
                records.add(header.record(partition, lastValue));
            }
            return records;
        }

        /** For the commit thread, once the transaction with its {@link #records} has committed. */
        public void cache(long lastPageOffset) {
            PageRef last = PageRef.of(lastPageOffset, header.writtenAt(), lastValue);
            cache.store(outcomes, new PartitionCache.Position(replayFrom, last, progress.floor()));
        }

        /** Back on the pipeline thread, after {@link #cache}. */
        @SuppressWarnings("ReferenceEquality") // Two maps that are empty are equal.
        public void cached(long lastPageOffset) {
            if (lastPageOffset < position) {
                throw new LedgerException(
                        "A page of " + partition + " got offset " + lastPageOffset + ", though the ledger had reached "
                                + position
                                + ". Kafka has gone back in time. Stop every instance and run `smoi-bridge recover --restored`.");
            }
            position = lastPageOffset;
            uncached.removeIf(transaction -> transaction == byId);
        }
    }
}
