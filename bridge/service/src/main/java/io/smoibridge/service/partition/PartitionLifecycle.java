package io.smoibridge.service.partition;

import io.smoibridge.service.consumer.Ownership;
import io.smoibridge.service.consumer.RecordSource;
import io.smoibridge.service.forwarding.ForwardingState;
import io.smoibridge.service.request.claim.ClaimTracker;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import reactor.core.Disposable;
import reactor.core.Disposables;

/**
 * Moves one owned partition through its {@link PartitionState states}. Every way into service is a takeover, so
 * recovery has no path of its own that could go untried. Owned by the pipeline thread.
 */
final class PartitionLifecycle {

    private final Ownership ownership;
    private final ClaimTracker claims;
    private final PartitionRestorer restorer;
    private final PartitionTask.Factory tasks;
    private final RecordSource source;
    private PartitionState state = new PartitionState.Restoring(Disposables.disposed());

    PartitionLifecycle(
            Ownership ownership,
            ClaimTracker claims,
            PartitionRestorer restorer,
            PartitionTask.Factory tasks,
            RecordSource source) {
        this.ownership = ownership;
        this.claims = claims;
        this.restorer = restorer;
        this.tasks = tasks;
        this.source = source;
    }

    /** Drops what is in memory, and starts again from the ledger. */
    void restore() {
        if (state instanceof PartitionState.Closed) {
            return;
        }
        state.stop();
        Disposable restore = restorer.restore(ownership.partition(), claims.quiet(), this::restored);
        state = state instanceof PartitionState.Leaving leaving
                ? new PartitionState.RestoringToDrain(restore, leaving.handedOver())
                : new PartitionState.Restoring(restore);
    }

    private void restored(PartitionRestorer.Result result) {
        if (!(state instanceof PartitionState.Restoring || state instanceof PartitionState.RestoringToDrain)) {
            throw new IllegalStateException(ownership.partition() + " was restored while it was " + state);
        }
        if (!(result.forwarding() instanceof ForwardingState.AwaitingUpgrade)) {
            result.ledger().ledger().useFormat2();
        }
        PartitionTask task = tasks.create(ownership, claims, result);
        task.takeOver(result.ledger(), this::restore);
        if (state instanceof PartitionState.RestoringToDrain leaving) {
            drain(task, leaving.handedOver());
        } else {
            state = new PartitionState.Serving(task);
            task.serve(source, ownership);
        }
    }

    /** Completes once the next owner would find nothing in doubt. */
    CompletableFuture<Void> handOver() {
        if (state instanceof PartitionState.Serving serving) {
            drain(serving.task(), new CompletableFuture<>());
        } else if (state instanceof PartitionState.Restoring restoring) {
            if (claims.allRecorded()) {
                close();
            } else {
                state = new PartitionState.RestoringToDrain(restoring.restore(), new CompletableFuture<>());
            }
        }
        return state instanceof PartitionState.Leaving leaving
                ? leaving.handedOver()
                : CompletableFuture.completedFuture(null);
    }

    private void drain(PartitionTask task, CompletableFuture<Void> handedOver) {
        state = new PartitionState.Draining(task, handedOver);
        task.drain(() -> handedOver.complete(null));
    }

    void close() {
        PartitionState last = state;
        state = new PartitionState.Closed();
        last.stop();
        claims.reportUnrecorded();
        if (last instanceof PartitionState.Leaving leaving) {
            leaving.handedOver().complete(null);
        }
    }

    Optional<PartitionTask> task() {
        return state instanceof PartitionState.Running running ? Optional.of(running.task()) : Optional.empty();
    }
}
