package io.smoibridge.service.tools.recover;

import io.smoibridge.schemas.Status;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.ledger.AnsweredOffsets;
import io.smoibridge.service.ledger.ClaimMetadata;
import io.smoibridge.service.ledger.CommitMetadata;
import io.smoibridge.service.ledger.Entry;
import io.smoibridge.service.ledger.Flaw;
import io.smoibridge.service.ledger.Homes;
import io.smoibridge.service.ledger.LedgerEnd;
import io.smoibridge.service.ledger.PageHeader;
import io.smoibridge.service.ledger.PartitionLedger;
import io.smoibridge.service.ledger.Progress;
import io.smoibridge.service.ledger.RestoredLedger;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.jspecify.annotations.Nullable;

/** One ledger partition under recovery: all that Kafka has of it, and what is being added. */
final class RecoveredPartition {
    private static final int FULL_BYTES = 512 * 1024;

    private final TopicPartition requests;
    private final Uuid requestTopicId;
    private final RestoredLedger restored;
    private final PartitionLedger ledger;
    private final long firstRead;
    private final long recoveredAt;
    private final long end;
    private final @Nullable OffsetAndMetadata commit;
    private final Map<String, Entry.Claim> open = new HashMap<>();
    private final AnsweredOffsets served;
    private int stagedBytes;

    RecoveredPartition(
            TopicPartition requests, RestoredLedger restored, long firstRead, long recoveredAt, LedgerEnd end) {
        this.recoveredAt = recoveredAt;
        this.firstRead = firstRead;
        this.requests = requests;
        this.requestTopicId = end.requestTopicId();
        this.restored = restored;
        this.ledger = restored.ledger();
        this.end = end.offset();
        this.commit = end.commit();
        AnsweredOffsets.Builder both = new AnsweredOffsets.Builder();
        // Neither an offset that an operator has set, nor one from before the last recovery, counts against the
        // ledger's own word.
        boolean overruled = hasOwnOffsets()
                && CommitMetadata.parse(commit)
                        .filter(named -> recoveredAt == 0 || named.writtenAt() >= recoveredAt)
                        .isEmpty();
        long committed = overruled ? 0 : restored.committedOffset();
        both.add(0, committed);
        restored.answered(requestTopicId).addFrom(committed, both);
        this.served = both.build();
        ledger.useFormat2();
        restored.openClaims().forEach(claim -> keep(claim, ledger.inheritedClaims()));
        // Once more, for an owner whose cache holds the outcome from a page that is lost, and so would open no doubt.
        restored.openClaims().stream()
                .filter(claim -> open.containsKey(claim.requestId()))
                .forEach(claim -> stagedBytes += ledger.claim(claim));
        for (Entry.Claim claim : restored.aborted().claims()) {
            if (stampOf(claim.requestId()) == null) {
                stagedBytes += ledger.claim(claim);
                keep(claim, ledger.newClaims());
            }
        }
    }

    /** The recovery's pages come after the aborted ones, so they must say what those do. The next owner doubts the claims that stay open. */
    private void keep(Entry.Claim claim, PartitionLedger.ClaimGroup group) {
        byte[] reply = restored.aborted().replyTo(claim);
        if (reply == null || Wire.REPLY.read(reply).getStatus() == Status.UNKNOWN) {
            open.put(claim.requestId(), claim);
        } else {
            stagedBytes += ledger.endClaim(group, new Entry.Outcome(claim.requestId(), claim.stamp(), reply));
        }
    }

    TopicPartition requests() {
        return requests;
    }

    @Nullable
    Flaw flaw() {
        return restored.flaw();
    }

    @Nullable
    Homes homes() {
        return restored.homes();
    }

    /** When its last recovery ended, or 0. */
    long recoveredAt() {
        return recoveredAt;
    }

    long floor() {
        return restored.floor();
    }

    /** Whether the ledger's offsets are those of this very request topic. */
    boolean hasOwnOffsets() {
        Progress progress = restored.progress();
        return progress != null && progress.requestTopicId().equals(requestTopicId);
    }

    /** What the ledger or the group has as answered. */
    AnsweredOffsets served() {
        return served;
    }

    /** Whether an operator has set the group's offset past that record, for a topic that the ledger knows nothing of. */
    boolean isSkipped(long offset) {
        return !hasOwnOffsets() && CommitMetadata.parse(commit).isEmpty() && offset < restored.committedOffset();
    }

    /** Of the write that has this id here, whether it has an outcome or only a claim. */
    @Nullable
    ClaimMetadata stampOf(String requestId) {
        Entry.Claim claim = open.get(requestId);
        Entry.Outcome outcome = claim == null ? outcomeOf(requestId) : null;
        return claim != null ? claim.stamp() : outcome == null ? null : outcome.stamp();
    }

    Entry.@Nullable Outcome outcomeOf(String requestId) {
        return ledger.find(requestId);
    }

    void add(Entry.Claim claim, byte[] reply) {
        stagedBytes += ledger.claim(claim);
        stagedBytes += ledger.endClaim(ledger.newClaims(), new Entry.Outcome(claim.requestId(), claim.stamp(), reply));
    }

    boolean isFull() {
        return stagedBytes >= FULL_BYTES;
    }

    /** Takes what is staged, on pages that no bridge serves from. They leave the progress as it was, for a recovery that starts again. */
    List<ProducerRecord<byte[], byte[]>> cut(long now) {
        Progress before = restored.progress();
        PartitionLedger.Update update = ledger.cut(
                before != null ? before : new Progress(Uuid.ZERO_UUID, 0, AnsweredOffsets.below(0)),
                now,
                PageHeader.Kind.RECOVERING,
                0);
        List<ProducerRecord<byte[], byte[]>> pages = update.records();
        // This cache lasts only as long as the recovery, so the pages' offsets do not matter.
        update.cache(end);
        update.cached(end);
        stagedBytes = 0;
        return pages;
    }

    /** The last pages. */
    PartitionLedger.Update finish(AnsweredOffsets answered, long floor, @Nullable Homes homes, long now) {
        Progress progress = new Progress(
                requestTopicId,
                Math.max(floor, restored.floor()),
                answered,
                restored.readMark(requestTopicId),
                homes,
                homes == null ? 0 : now);
        return ledger.cut(progress, now, PageHeader.Kind.RECOVERED, firstRead);
    }
}
