package io.smoibridge.service.commit;

import io.smoibridge.service.consumer.Ownership;
import io.smoibridge.service.kafka.RecordSize;
import io.smoibridge.service.ledger.CommitMetadata;
import io.smoibridge.service.ledger.Entry;
import io.smoibridge.service.ledger.PartitionLedger;
import io.smoibridge.service.ledger.Progress;
import io.smoibridge.service.time.Time;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * What one partition has staged for the next transaction: ledger entries, records and progress. All that is staged in
 * one task of the pipeline thread, which owns the outbox, commits together or not at all.
 */
public final class Outbox implements CommitLoop.Contributor {

    /** Called on the pipeline thread. */
    public interface CommitListener {
        /** The group confirmed that the partition is ours some time after {@code ownedAt}, a {@link Time#nanoTime}. */
        void committed(long ownedAt);
    }

    private final CommitLoop commits;
    private final Ownership ownership;

    private final Time time;
    private final PartitionLedger ledger;
    private final Supplier<Progress> progress;
    private final LongSupplier passed;
    private List<ProducerRecord<byte[], byte[]>> records = new ArrayList<>();
    private List<CommitListener> waiting = new ArrayList<>();
    private long cuts;
    private boolean included;
    private boolean closed;

    /** @param passed see {@link CommitMetadata#passed} */
    public Outbox(
            CommitLoop commits,
            Ownership ownership,
            PartitionLedger ledger,
            Supplier<Progress> progress,
            LongSupplier passed,
            Time time) {
        this.commits = commits;
        this.ownership = ownership;
        this.passed = passed;
        this.time = time;
        this.ledger = ledger;
        this.progress = progress;
    }

    /** Returns what {@link #endClaim} needs. */
    public PartitionLedger.ClaimGroup claim(Entry.Claim claim) {
        staged(ledger.claim(claim));
        return ledger.newClaims();
    }

    /** Stages the outcome or the release of a claim of that group. */
    public void endClaim(PartitionLedger.ClaimGroup claims, Entry end) {
        staged(ledger.endClaim(claims, end));
    }

    /** For an outcome that replaces an earlier one. */
    public void correct(Entry.Outcome outcome) {
        staged(ledger.correct(outcome));
    }

    /** The claims that earlier owners left open. */
    public PartitionLedger.ClaimGroup inheritedClaims() {
        return ledger.inheritedClaims();
    }

    public void add(ProducerRecord<byte[], byte[]> record) {
        records.add(record);
        staged(RecordSize.of(record.key(), record.value(), record.headers()));
    }

    private void staged(int bytes) {
        commits.staged(bytes);
        touch();
    }

    long cuts() {
        return cuts;
    }

    /** Runs once all that is staged so far has committed; never, if the outbox closes first. */
    public void afterCommit(CommitListener listener) {
        waiting.add(listener);
        touch();
    }

    /** Has the progress committed, even with nothing else. */
    public void touch() {
        if (!included && !closed) {
            included = true;
            commits.include(this);
        }
    }

    /** False once it is closed, and while too much waits for a transaction already. */
    public boolean hasRoom() {
        return !closed && !commits.congested();
    }

    public void close() {
        closed = true;
        commits.withdraw(this);
    }

    @Override
    public Batch cut() {
        PartitionLedger.Update update = ledger.cut(progress.get(), time.millis());
        OffsetAndMetadata offset = commits.note().addTo(update.offset(passed.getAsLong()));
        List<CommitListener> toTell = waiting;
        Batch batch = new Batch(records, new Batch.Partition(ownership, offset, update), ownedAt -> {
            for (int i = 0; i < toTell.size() && !closed; i++) {
                toTell.get(i).committed(ownedAt);
            }
        });
        records = new ArrayList<>(records.size());
        waiting = new ArrayList<>(waiting.size());
        included = false;
        cuts++;
        return batch;
    }
}
