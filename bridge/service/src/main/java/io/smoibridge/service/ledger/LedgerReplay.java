package io.smoibridge.service.ledger;

import io.smoibridge.service.config.LedgerRules;
import io.smoibridge.service.time.Time;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.jspecify.annotations.Nullable;

/**
 * Brings a partition's cache up to date from its pages, and finds the claims that have no outcome. Each read passes the page that the
 * cache ends on, and fails with {@link StaleCacheException} unless that page is still there.
 */
public final class LedgerReplay {

    private record OpenClaim(Entry.Claim claim, long ledgerOffset) {}

    private final TopicPartition ledger;
    private final Uuid ledgerId;
    private final PartitionCache cache;
    private final LedgerRules rules;
    private final LedgerProof proof;
    private final Map<String, OpenClaim> open = new LinkedHashMap<>();
    private BiConsumer<Entry.Claim, Entry.Outcome> onConcluded = (claim, outcome) -> {};
    private @Nullable Progress progress;
    private PageRef cacheEnd;
    private boolean cacheEndSeen;
    private long newestWrite;
    private long recoveredAt;
    private long next;
    private long lastRead;
    private long readTo;

    public LedgerReplay(TopicPartition ledger, Uuid ledgerId, PartitionCache cache, LedgerRules rules, Time time) {
        PartitionCache.Position cached = cache.position();
        this.ledger = ledger;
        this.ledgerId = ledgerId;
        this.cache = cache;
        this.rules = rules;
        this.proof = new LedgerProof(ledger, ledgerId, rules, cached, time);
        this.cacheEnd = cached.lastPage();
        this.next = cached.checkpoint();
    }

    /** The listener hears of each claim as its outcome is read. */
    public void onConcluded(BiConsumer<Entry.Claim, Entry.Outcome> listener) {
        onConcluded = listener;
    }

    /** Returns the offset to read from. */
    public long beginRead() {
        cacheEndSeen = cacheEnd.equals(PageRef.NONE);
        lastRead = -1;
        return cacheEndSeen ? next : Math.min(next, cacheEnd.offset());
    }

    /** Takes the next committed record, and returns how many entries were new in it. */
    public int apply(ConsumerRecord<byte[], byte[]> record) {
        boolean atCacheEnd = !cacheEndSeen && record.offset() >= cacheEnd.offset();
        if (record.offset() <= lastRead || (atCacheEnd && !cacheEnd.equals(PageRef.of(record)))) {
            throw new StaleCacheException();
        }
        lastRead = record.offset();
        cacheEndSeen |= atCacheEnd;
        StoredPage stored = record.offset() < next ? null : StoredPage.of(record);
        if (stored == null) {
            return 0;
        }
        Page page = stored.page();
        if (!page.group().equals(rules.group())) {
            throw new LedgerException(
                    "The group '" + page.group() + "' has written to the ledger of the group '" + rules.group()
                            + "'. Two groups do not fence each other: run every instance of a route under one group.id.");
        }
        proof.see(stored);
        recoveredAt = stored.is(PageHeader.Kind.RECOVERED) ? stored.ref().writtenAt() : recoveredAt;
        List<Entry.Outcome> outcomes = close(page, record.offset());
        progress = page.progress() != null ? page.progress() : progress;
        newestWrite = Math.max(newestWrite, stored.newestWrite(rules.window()));
        cacheEnd = cacheEndSeen ? stored.ref() : cacheEnd;
        long checkpoint = proof.flaw().isPresent() ? PartitionCache.Position.NOT_WHOLE : replayFrom(record.offset());
        cache.store(outcomes, new PartitionCache.Position(checkpoint, cacheEnd, proof.floor()));
        next = record.offset() + 1;
        return page.entries().size();
    }

    private List<Entry.Outcome> close(Page page, long offset) {
        List<Entry.Outcome> outcomes = new ArrayList<>();
        for (Entry entry : page.entries()) {
            OpenClaim closed = open.remove(entry.requestId());
            if (entry instanceof Entry.Claim claim) {
                open.put(claim.requestId(), new OpenClaim(claim, offset));
            } else if (entry instanceof Entry.Replied replied && closed != null) {
                outcomes.add(
                        replied instanceof Entry.Outcome whole
                                ? whole
                                : new Entry.Outcome(
                                        entry.requestId(), closed.claim().stamp(), replied.reply()));
                onConcluded.accept(closed.claim(), outcomes.get(outcomes.size() - 1));
            } else if (entry instanceof Entry.Outcome outcome) {
                outcomes.add(outcome);
            }
            // A conclusion whose claim this replay has not met is in the cache already, or lies below the floor.
        }
        return outcomes;
    }

    /** There is no further committed page below that offset. */
    void endRead(long end) {
        if (!cacheEndSeen) {
            throw new StaleCacheException();
        }
        readTo = end;
    }

    /** Where the last read ended. */
    long readTo() {
        return readTo;
    }

    /** Just past the last page that was applied. At first, the cache's checkpoint. */
    public long next() {
        return next;
    }

    /** When the last recovery that it has met ended, or 0. */
    public long recoveredAt() {
        return recoveredAt;
    }

    /** The offset of the first page that it has met, or 0. */
    public long firstRead() {
        return proof.firstRead();
    }

    PageRef cacheEnd() {
        return cacheEnd;
    }

    boolean hasMetAPage() {
        return proof.last() != null;
    }

    private long replayFrom(long otherwise) {
        return open.isEmpty() ? otherwise : open.values().iterator().next().ledgerOffset();
    }

    /** Judges the ledger as it stands. The replay can go on afterwards. */
    public RestoredLedger finish(LedgerEnd end, long now) {
        StoredPage last = proof.last();
        long lastPage = last == null ? Page.UNNUMBERED : last.page().number();
        List<Entry.Claim> claims = open.values().stream().map(OpenClaim::claim).toList();
        AbortedWrites aborted = new AbortedWrites(claims);
        // One with a lower number is a stale owner's, and the fence has kept that from being confirmed.
        List<StoredPage> unconfirmed = end.aborted().stream()
                .filter(each -> each.page().number() > lastPage)
                .toList();
        unconfirmed.forEach(each -> each.page().entries().forEach(entry -> aborted.add(entry, cache)));
        unconfirmed.forEach(each -> Optional.ofNullable(each.page().progress()).ifPresent(aborted::add));
        LedgerEnd.Verdict verdict = end.judge(proof, ledgerId, progress, unconfirmed, rules.window(), now);
        Page.Predecessor lastWritten = last == null
                ? Page.Predecessor.NONE
                : new Page.Predecessor(newestWrite, rules.window().length().toMillis());
        PartitionLedger own = new PartitionLedger(
                ledger,
                ledgerId,
                cache,
                rules,
                end.offset(),
                lastPage,
                lastWritten,
                claims.size(),
                replayFrom(end.offset()));
        if (!unconfirmed.isEmpty()) {
            own.useFormat2();
        }
        return new RestoredLedger(
                own, claims, aborted, verdict.progress(), verdict.floor(), end.committedOffset(), verdict.flaw());
    }
}
