package io.smoibridge.service.ledger;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.Uuid;
import org.jspecify.annotations.Nullable;

/** Brings a partition's cache up to date from its pages, and finds the claims that have no outcome. */
final class LedgerReplay {

    private record OpenClaim(Entry.Claim claim, long ledgerOffset) {}

    private final PartitionCache cache;
    private final String group;
    private final DedupWindow window;

    private final long start;
    private final Map<String, OpenClaim> open = new LinkedHashMap<>();
    private @Nullable Progress progress;
    private long lastPage = Page.UNNUMBERED;
    private Page.Predecessor lastWritten = Page.Predecessor.NONE;

    private long position;
    private boolean metAPage;

    LedgerReplay(PartitionCache cache, String group, DedupWindow window) {
        this.window = window;
        this.cache = cache;
        this.group = group;
        this.start = cache.checkpoint();
        this.position = start;
    }

    /** The cache's checkpoint, when this replay began. */
    long start() {
        return start;
    }

    /** The owner's mark does not count. */
    boolean hasMetAPage() {
        return metAPage;
    }

    /** The offset to read on from. */
    long position() {
        return position;
    }

    /** There is no further page below that offset. */
    void reached(long offset) {
        position = Math.max(position, offset);
    }

    /** The number of the last page so far, or 0 if none had a number. */
    long lastPage() {
        return lastPage;
    }

    boolean hasProgress() {
        return progress != null;
    }

    /** The first page that a replay meets may have any number, since the ledger is pruned and the cache has a head start. */
    boolean followsOn(Page page) {
        boolean bothFormat1 = lastPage == Page.UNNUMBERED && page.number() == Page.UNNUMBERED;
        return !metAPage || page.isOwnersMark() || bothFormat1 || page.number() == lastPage + 1;
    }

    void apply(long ledgerOffset, long writtenAt, Page page) {
        if (page.isOwnersMark()) {
            reached(ledgerOffset + 1);
            return;
        }
        if (!page.group().equals(group)) {
            throw new LedgerException(
                    "The group '" + page.group() + "' has written to the ledger of the group '" + group
                            + "'. Two groups do not fence each other: run every instance of a route under one group.id.");
        }
        List<Entry.Outcome> outcomes = new ArrayList<>();
        for (Entry entry : page.entries()) {
            OpenClaim closed = open.remove(entry.requestId());
            if (entry instanceof Entry.Claim claim) {
                open.put(claim.requestId(), new OpenClaim(claim, ledgerOffset));
            } else if (entry instanceof Entry.Outcome outcome) {
                outcomes.add(outcome);
            } else if (entry instanceof Entry.Conclusion conclusion && closed != null) {
                // A claim that this replay has not met lies before the checkpoint, and then the cache has its outcome;
                // or retention has taken it, and then the write is too old to be repeated.
                outcomes.add(new Entry.Outcome(entry.requestId(), closed.claim().stamp(), conclusion.reply()));
            }
        }

        if (ledgerOffset <= cache.lastStored()) {
            // A takeover that fails again and again reads the same pages each time, and the cache must not grow with
            // that.
            outcomes.removeIf(this::isCached);
        }
        metAPage = true;
        lastPage = page.number();
        lastWritten = new Page.Predecessor(writtenAt, window.length().toMillis());
        if (page.progress() != null) {
            progress = page.progress();
        }
        cache.store(outcomes, ledgerOffset, replayFrom(ledgerOffset), progress);
        reached(ledgerOffset + 1);
    }

    private boolean isCached(Entry.Outcome outcome) {
        Entry.Outcome cached = cache.find(outcome.requestId());
        return cached != null && cached.stamp().equals(outcome.stamp());
    }

    /**
     * Goes on without the ledger's last pages. The group's offset tells which records they answered, and any write that
     * could be in Kafka by now may have been one of theirs.
     */
    void skipLostPages(long committedOffset, long now, Uuid requestTopicId) {
        Progress last = progress != null ? progress : new Progress(requestTopicId, 0, AnsweredOffsets.below(0));
        AnsweredOffsets.Builder answered = new AnsweredOffsets.Builder();
        answered.add(0, committedOffset);
        if (last.requestTopicId().equals(requestTopicId)) {
            last.answered().addFrom(committedOffset, answered);
        }
        progress = new Progress(
                requestTopicId,
                Math.max(last.floor(), now + window.clockSkew().toMillis()),
                answered.build(),
                ReadMark.NONE,
                last.homes(),
                now);
    }

    private long replayFrom(long otherwise) {
        return open.isEmpty() ? otherwise : open.values().iterator().next().ledgerOffset();
    }

    RestoredLedger finish(long ledgerEnd, long committedOffset) {
        List<Entry.Claim> claims = open.values().stream().map(OpenClaim::claim).toList();
        return new RestoredLedger(
                new PartitionLedger(
                        cache, group, window, ledgerEnd, lastPage, lastWritten, claims.size(), replayFrom(ledgerEnd)),
                claims,
                progress,
                committedOffset);
    }
}
