package io.smoibridge.service.partition;

import io.smoibridge.service.commit.Outbox;
import io.smoibridge.service.consumer.Ownership;
import io.smoibridge.service.consumer.RecordSource;
import io.smoibridge.service.forwarding.ForwardingPartition;
import io.smoibridge.service.forwarding.HomePartitioner;
import io.smoibridge.service.ledger.OutcomeReader;
import io.smoibridge.service.ledger.RestoredLedger;
import io.smoibridge.service.request.claim.ClaimTracker;
import io.smoibridge.service.smp.PermitLane;
import io.smoibridge.service.smp.Smp;
import io.smoibridge.service.topics.TopicFacts;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import reactor.core.publisher.Mono;

/**
 * A request partition in service, from the moment that its ledger has been read. It is thrown away whole when the
 * partition goes or a transaction fails, so nothing that completes late can touch its successor. Owned by the pipeline
 * thread.
 */
public final class PartitionTask implements ForwardingPartition {

    public interface Factory {
        PartitionTask create(Ownership ownership, ClaimTracker claims, PartitionRestorer.Result restored);
    }

    private final TopicFacts topic;
    private final RecordQueue queue;
    private final OffsetTracker offsets;
    private final Outbox outbox;
    private final OutcomeReader outcomes;
    private final PermitLane permits;
    private final ClaimTracker claims;
    private final HomePartitioner partitioner;
    private final Smp smp;
    private Runnable restore = () -> {};

    public PartitionTask(
            TopicFacts topic,
            RecordQueue queue,
            OffsetTracker offsets,
            Outbox outbox,
            OutcomeReader outcomes,
            PermitLane permits,
            ClaimTracker claims,
            HomePartitioner partitioner,
            Smp smp) {
        this.topic = topic;
        this.queue = queue;
        this.offsets = offsets;
        this.outbox = outbox;
        this.outcomes = outcomes;
        this.permits = permits;
        this.claims = claims;
        this.partitioner = partitioner;
        this.smp = smp;
    }

    /**
     * Must come first: no request may be served while the ledger holds a claim of an earlier owner as open.
     *
     * @param restoring must drop this task and restore the partition
     */
    void takeOver(RestoredLedger ledger, Runnable restoring) {
        restore = restoring;
        outcomes.onDamage(this::restore);
        claims.takeOver(outbox, outcomes, ledger.openClaims(), ledger.aborted());
        outbox.touch();
    }

    void serve(RecordSource source, Ownership ownership) {
        source.records(ownership, offsets.position(), offsets.readMark().leaderEpoch())
                .subscribe(queue);
    }

    /** Starts nothing more, and calls back once the commands that run are answered and all is committed. */
    void drain(Runnable drained) {
        queue.dispose();
        permits.drain(() -> outcomes.whenIdle(() -> outbox.afterCommit(ownedAt -> drained.run())));
        // Writes that were claimed ahead are released. Those of other partitions are claimed again.
        smp.recallWaiting();
    }

    void close() {
        restore = () -> {};
        permits.drain(() -> {});
        outbox.close();
        outcomes.close();
        claims.detach();
        queue.close();
        smp.recallWaiting();
    }

    void resume() {
        queue.resume();
    }

    @Override
    public void restore() {
        restore.run();
    }

    @Override
    public TopicFacts topic() {
        return topic;
    }

    @Override
    public HomePartitioner partitioner() {
        return partitioner;
    }

    @Override
    public Mono<Void> holdCallersRecords() {
        return Mono.create(sink -> {
            queue.hold();
            outbox.afterCommit(ownedAt -> sink.success());
        });
    }

    @Override
    public void forgetOldHomes() {
        if (queue.isHolding()) {
            partitioner.forgetOldHomes();
            outbox.touch();
        }
    }

    @Override
    public void releaseCallersRecords() {
        queue.release();
    }

    /** Commits a ledger page with the progress, even if that has not changed. */
    void rewriteProgress() {
        outbox.touch();
    }

    /** The unanswered records that it has read. */
    Stream<ConsumerRecord<byte[], byte[]>> buffered() {
        return queue.records();
    }

    /** Records that have been deleted from Kafka must not run from memory. */
    void dropBelow(long firstOffset) {
        if (offsets.size() > 0 && offsets.firstOpen() < firstOffset) {
            restore();
        }
    }

    /** The records that wait here or in Kafka. */
    long lag(long endOffset) {
        return offsets.size() + Math.max(0, endOffset - offsets.position());
    }
}
