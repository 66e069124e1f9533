package io.smoibridge.service.partition;

import io.smoibridge.service.commit.Outbox;
import io.smoibridge.service.consumer.Ownership;
import io.smoibridge.service.consumer.RecordSource;
import io.smoibridge.service.flow.PermitLane;
import io.smoibridge.service.ledger.OutcomeReader;
import io.smoibridge.service.ledger.RestoredLedger;
import io.smoibridge.service.request.claim.ClaimTracker;
import io.smoibridge.service.request.forward.HomeRouter;
import io.smoibridge.service.smp.Smp;
import io.smoibridge.service.topics.TopicFacts;
import reactor.core.publisher.Mono;

/**
 * A request partition in service, from the moment that its ledger has been read. It is thrown away whole when the
 * partition goes or a transaction fails, so nothing that completes late can touch its successor. Owned by the pipeline
 * thread.
 */
public final class PartitionTask {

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
    private final HomeRouter router;
    private final Smp smp;

    public PartitionTask(
            TopicFacts topic,
            RecordQueue queue,
            OffsetTracker offsets,
            Outbox outbox,
            OutcomeReader outcomes,
            PermitLane permits,
            ClaimTracker claims,
            HomeRouter router,
            Smp smp) {
        this.topic = topic;
        this.queue = queue;
        this.offsets = offsets;
        this.outbox = outbox;
        this.outcomes = outcomes;
        this.permits = permits;
        this.claims = claims;
        this.router = router;
        this.smp = smp;
    }

    /**
     * Must come first: no request may be served while the ledger holds a claim of an earlier owner as open.
     *
     * @param damaged runs if the cache turns out to be, and must restore the partition
     */
    void takeOver(RestoredLedger ledger, Runnable damaged) {
        outcomes.onDamage(damaged);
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

    /** The request topic, as it was at the takeover. */
    TopicFacts topic() {
        return topic;
    }

    HomeRouter router() {
        return router;
    }

    /** Completes once the group's commit shows the hold. */
    Mono<Void> holdCallersRecords() {
        return Mono.create(sink -> {
            queue.hold();
            outbox.afterCommit(ownedAt -> sink.success());
        });
    }

    /** Does nothing if the hold has been given up. */
    void forgetOldHomes() {
        if (queue.isHolding()) {
            router.forgetOldHomes();
            outbox.touch();
        }
    }

    void releaseCallersRecords() {
        queue.release();
    }

    /** Commits a ledger page with the progress, even if that has not changed. */
    void rewriteProgress() {
        outbox.touch();
    }

    /** The records that wait here or in Kafka. */
    long lag(long endOffset) {
        return offsets.size() + Math.max(0, endOffset - offsets.position());
    }
}
