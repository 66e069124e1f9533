package io.smoibridge.service.partition;

import java.util.concurrent.CompletableFuture;
import reactor.core.Disposable;

/**
 * Where an owned partition stands. Each state holds only what is alive in it.
 *
 * <pre>
 *        Restoring ◀──────────▶ Serving              ──▶ the ledger has been read
 *            │                     │                 ◀── a transaction failed, or the topics changed
 *            ▼  the group wants it ▼
 *   RestoringToDrain ◀────────▶ Draining
 *            └──────▶ Closed ◀─────┘                 any state may close
 * </pre>
 */
sealed interface PartitionState {

    /** Stops what is alive in this state. */
    void stop();

    /** The partition is on its way to another owner. */
    sealed interface Leaving extends PartitionState {
        CompletableFuture<Void> handedOver();
    }

    /** The ledger has been read. */
    sealed interface Running extends PartitionState {
        PartitionTask task();

        @Override
        default void stop() {
            task().close();
        }
    }

    record Restoring(Disposable restore) implements PartitionState {
        @Override
        public void stop() {
            restore.dispose();
        }
    }

    record Serving(PartitionTask task) implements Running {}

    /** This process knows more of some writes than the ledger does, and records that before it lets go. */
    record RestoringToDrain(Disposable restore, CompletableFuture<Void> handedOver) implements Leaving {
        @Override
        public void stop() {
            restore.dispose();
        }
    }

    record Draining(PartitionTask task, CompletableFuture<Void> handedOver) implements Running, Leaving {}

    record Closed() implements PartitionState {
        @Override
        public void stop() {}
    }
}
