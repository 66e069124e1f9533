package io.smoibridge.service.ledger;

import io.smoibridge.service.config.DedupWindow;
import java.util.List;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.Uuid;
import org.jspecify.annotations.Nullable;

/**
 * What Kafka shows of a ledger partition beside its committed pages, once no transaction is open in it.
 *
 * @param offset the ledger's end
 * @param aborted the pages after the last committed one
 * @param commit the group's, for the request partition
 * @param pruned whether retention has taken anything. It matters only if no page is left.
 * @param hasRequests whether the request partition has any record. It matters only if no page and no commit is left.
 */
public record LedgerEnd(
        long offset,
        List<StoredPage> aborted,
        @Nullable OffsetAndMetadata commit,
        Uuid requestTopicId,
        boolean pruned,
        boolean hasRequests) {

    record Verdict(
            @Nullable Progress progress,
            long floor,
            @Nullable Flaw flaw) {}

    long committedOffset() {
        return commit == null ? 0 : commit.offset();
    }

    /**
     * Whether the group's commit names one of the aborted pages. Either that transaction hung, or it was tried again and this end
     * is a deposed leader's.
     */
    boolean restsOnAbortedPage() {
        return CommitMetadata.parse(commit)
                .filter(named -> isAmong(named, aborted))
                .isPresent();
    }

    /** Whether the ledger ends where it must. What this finds may pass, since a deposed leader shows an earlier end. */
    Verdict judge(
            LedgerProof proof,
            Uuid ledgerId,
            @Nullable Progress progress,
            List<StoredPage> unconfirmed,
            DedupWindow window,
            long now) {
        CommitMetadata named = CommitMetadata.parse(commit).orElse(null);
        StoredPage last = proof.last();

        Flaw flaw = null;
        long floor = 0;
        if (named != null && !named.ledgerId().equals(ledgerId.toString())) {
            flaw = Flaw.REPLACED;
        } else if (last == null && pruned && named != null && named.isFormat2() && named.lastRepeat(window) <= now) {
            floor = named.lastRepeat(window);
        } else if (last == null && pruned && (named == null || !named.isFormat2())) {
            // Nothing tells when the last page was written, nor under which window.
            floor = now;
            flaw = commit == null && hasRequests
                    ? Flaw.of(
                            "has expired and so have the group's offsets, and nothing tells which requests were served")
                    : null;
        } else if (named == null) {
            flaw = last == null
                    ? null
                    : last.flawAsLast(ledgerId, requestTopicId).orElse(null);
        } else if (named.page() > (last == null ? 0 : last.page().number()) && !isAmong(named, unconfirmed)) {
            // The offset and the page that it names were committed together.
            if (proof.isAccepted(named.page())) {
                floor = now + window.clockSkew().toMillis();
                progress = withCommittedOffset(progress, now);
            } else {
                flaw = new Flaw(
                        "lacks page " + named.page() + ", though the group has committed that page",
                        named.writtenAt(),
                        proof.name(named.page()));
            }
        }
        Flaw earlier = proof.flaw().orElse(null);
        boolean earlierIsWorse = flaw == null || (earlier != null && earlier.until() >= flaw.until());
        return new Verdict(progress, Math.max(floor, proof.floor()), earlierIsWorse ? earlier : flaw);
    }

    /** A transaction that hung in the ledger alone has left its offset committed and its page aborted. */
    private static boolean isAmong(CommitMetadata named, List<StoredPage> pages) {
        return pages.stream()
                .anyMatch(each -> each.page().number() == named.page()
                        && (each.header() == null || each.ref().writtenAt() == named.writtenAt()));
    }

    /** Without the last pages, the group's offset tells which records they answered. */
    private Progress withCommittedOffset(@Nullable Progress last, long now) {
        AnsweredOffsets.Builder answered = new AnsweredOffsets.Builder();
        answered.add(0, committedOffset());
        if (last != null && last.requestTopicId().equals(requestTopicId)) {
            last.answered().addFrom(committedOffset(), answered);
        }
        return new Progress(
                requestTopicId, 0, answered.build(), ReadMark.NONE, last == null ? null : last.homes(), now);
    }
}
