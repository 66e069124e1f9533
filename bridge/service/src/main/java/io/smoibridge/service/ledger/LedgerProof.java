package io.smoibridge.service.ledger;

import io.smoibridge.service.config.LedgerRules;
import io.smoibridge.service.time.Time;
import java.util.Optional;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Holds one ledger partition to the rule on which every write rests: the ledger is the bridge's own, it has been read whole, and it
 * has recorded every write that a record dated at or after the {@link #floor} can repeat.
 *
 * <p>Pages that are missing raise the floor past their writes' last retries, whether retention or an accident took them. While that
 * time is still to come, the ledger has a {@link Flaw}. So has one with a foreign page. Only a recovery's last page ends a flaw early.
 */
final class LedgerProof {
    private static final Logger LOG = LoggerFactory.getLogger(LedgerProof.class);

    /** A flaw, and the floor that makes up for it. */
    private record Loss(Flaw flaw, long floor) {}

    private final TopicPartition ledger;
    private final Uuid ledgerId;
    private final LedgerRules rules;
    private final Time time;
    private final boolean resumed;
    private @Nullable StoredPage last;
    private long firstRead;

    /** Of the pages before the first. A recovery makes up for it only if they were gone by then. */
    private @Nullable Loss head;

    /** The worst since then. */
    private @Nullable Loss later;

    private long floor;

    /** @param cached vouches for all before its checkpoint */
    LedgerProof(TopicPartition ledger, Uuid ledgerId, LedgerRules rules, PartitionCache.Position cached, Time time) {
        this.ledger = ledger;
        this.ledgerId = ledgerId;
        this.rules = rules;
        this.time = time;
        this.resumed = cached.checkpoint() > 0;
        this.floor = cached.floor();
    }

    /** Takes each committed page in turn. */
    void see(StoredPage stored) {
        Page page = stored.page();
        if (last == null) {
            firstRead = stored.ref().offset();
            head = resumed || page.previous().writtenAt() == 0 ? null : lacks(page.number() - 1, page.previous());
        } else if (!page.follows(last.page())) {
            long before = last.page().number();
            later = worse(
                    later,
                    page.number() > before
                            ? lacks(before + 1, page.previous())
                            : new Loss(Flaw.of("has page " + page.number() + " after page " + before), Flaw.UNKNOWN));
        }
        PageHeader header = stored.header();
        Flaw foreign = stored.flaw(ledgerId).orElse(null);
        if (foreign != null) {
            later = worse(later, new Loss(foreign, Flaw.UNKNOWN));
        } else if (header != null && header.kind() == PageHeader.Kind.RECOVERED) {
            later = null;
            head = firstRead <= header.firstRead() ? null : head;
        }
        Progress progress = page.progress();
        // Before 1.2.0, a clock that ran ahead could store a floor that would refuse every write until that day came.
        if (progress != null && progress.floor() <= rules.window().latestDate(stored.appendedAt())) {
            floor = Math.max(floor, progress.floor());
        }
        last = stored;
    }

    /**
     * The pages up to that one are gone.
     *
     * @param written when the last of them was
     */
    private @Nullable Loss lacks(long page, Page.Predecessor written) {
        long lastRetry = written.lastRepeat(rules.window());
        if (lastRetry <= time.millis()) {
            floor = Math.max(floor, lastRetry);
            return null;
        }
        String what = "lacks page " + page + ", though its writes can still be retried";
        return isAccepted(page) ? null : new Loss(new Flaw(what, written.writtenAt(), name(page)), lastRetry);
    }

    boolean isAccepted(long page) {
        boolean accepted = rules.acceptedLosses().contains(name(page));
        if (accepted) {
            LOG.warn("{} lacks page {}. Going on, since ledger.accept-loss says so.", ledger, page);
        }
        return accepted;
    }

    String name(long page) {
        return ledger + "@" + page;
    }

    private static @Nullable Loss worse(@Nullable Loss one, @Nullable Loss other) {
        return one == null || (other != null && other.floor() > one.floor()) ? other : one;
    }

    /** Of the pages so far. */
    Optional<Flaw> flaw() {
        Loss worst = worse(head, later);
        if (worst != null && worst.floor() <= time.millis()) {
            floor = Math.max(floor, worst.floor());
            head = null;
            later = null;
            return Optional.empty();
        }
        return Optional.ofNullable(worst).map(Loss::flaw);
    }

    long firstRead() {
        return firstRead;
    }

    /** No write that is dated earlier may be sent. */
    long floor() {
        return floor;
    }

    @Nullable
    StoredPage last() {
        return last;
    }
}
