package io.smoibridge.service.commit;

import io.smoibridge.service.kafka.Futures;
import io.smoibridge.service.ledger.InstanceState;
import io.smoibridge.service.ledger.OwnerNote;
import io.smoibridge.service.time.PipelineThread;
import io.smoibridge.service.time.Time;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;

/**
 * Commits one transaction after another: whatever is staged while one runs goes into the next. So transactions are small
 * when the bridge is quiet, large when it is busy, and absent when it is idle. A transaction costs about the same however
 * little it holds, so small ones are paced. Owned by the pipeline thread.
 */
public final class CommitLoop {

    public interface Contributor {
        /** Hands over all that it has staged. */
        Batch cut();
    }

    /** Called on the pipeline thread. */
    public interface Listener {
        /** Nothing that was staged for any partition can be trusted to have committed, or not to have. */
        void failed(KafkaException cause);

        /** All that was staged, if anything, is now in a transaction. */
        void cut();

        /** The loop is no longer {@link CommitLoop#congested}. */
        void relieved();
    }

    /** No new work starts while this much waits for a transaction. */
    private static final int CONGESTED_BYTES = 8 * 1024 * 1024;

    /** From the start of one small transaction to the start of the next. */
    private static final long PACE_NANOS = TimeUnit.MILLISECONDS.toNanos(6);

    /** A transaction with this much is worth its cost, and starts at once. */
    private static final int WORTHWHILE_BYTES = 64 * 1024;

    private final Set<Contributor> changed = new LinkedHashSet<>();
    private final Committer committer;
    private final PipelineThread loop;
    private final Time time;
    private final Listener listener;
    private OwnerNote note = new OwnerNote(List.of(), false, InstanceState.CALM);
    private long stagedBytes;
    private boolean busy;
    private long beganAt;
    private @Nullable Disposable pause;

    public CommitLoop(Committer committer, PipelineThread loop, Time time, Listener listener) {
        this.committer = committer;
        this.loop = loop;
        this.time = time;
        this.listener = listener;
    }

    /** Asks for a share of the next transaction. */
    public void include(Contributor contributor) {
        changed.add(contributor);
        if (!busy) {
            busy = true;
            // As a task of its own, so that all that the present task stages commits as one.
            loop.execute(this::next);
        }
    }

    /** For every offset from now on. Returns whether it is news. */
    public boolean setNote(OwnerNote next) {
        boolean news = !next.equals(note);
        note = next;
        return news;
    }

    OwnerNote note() {
        return note;
    }

    public void withdraw(Contributor contributor) {
        changed.remove(contributor);
    }

    public void staged(int bytes) {
        stagedBytes += bytes;
        if (pause != null && stagedBytes >= WORTHWHILE_BYTES) {
            pause.dispose();
            pause = null;
            loop.execute(this::next);
        }
    }

    public boolean congested() {
        return stagedBytes > CONGESTED_BYTES;
    }

    private void next() {
        boolean wasCongested = congested();
        stagedBytes = 0;
        pause = null;
        beganAt = time.nanoTime();
        busy = !changed.isEmpty();
        if (busy) {
            List<Batch> batches = changed.stream().map(Contributor::cut).toList();
            changed.clear();
            CompletableFuture<?> unused = committer
                    .commit(batches, transaction -> loop.execute(() -> committed(transaction)), loop::execute)
                    .exceptionally(error -> {
                        loop.execute(() -> failed(batches, Futures.cause(error)));
                        return null;
                    });
        }
        listener.cut();
        if (wasCongested) {
            listener.relieved();
        }
    }

    private void committed(TransactionAttempt transaction) {
        long early = beganAt + PACE_NANOS - time.nanoTime();
        if (early > 0 && stagedBytes < WORTHWHILE_BYTES) {
            pause = loop.after(Duration.ofNanos(early), this::next);
        } else {
            // The next transaction first, so that it runs while this one's writes go to the SMP.
            next();
        }
        transaction.announce();
    }

    private void failed(List<Batch> batches, Throwable error) {
        if (!(error instanceof KafkaException cause)) {
            throw error instanceof RuntimeException fatal ? fatal : new IllegalStateException(error);
        }
        batches.forEach(batch -> batch.listener().failed(cause));
        listener.failed(cause);
        next();
    }
}
