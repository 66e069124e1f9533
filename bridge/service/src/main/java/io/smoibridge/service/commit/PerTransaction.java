package io.smoibridge.service.commit;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One listener for each transaction of an outbox, which gathers what its requests have in common. A listener for each request
 * would have left the processor's cache by the time of the commit. Owned by the pipeline thread.
 */
public final class PerTransaction<T extends Outbox.CommitListener> {

    private final Outbox outbox;
    private final Supplier<T> listeners;
    private @Nullable T current;
    private long madeAfterCut;

    public PerTransaction(Outbox outbox, Supplier<T> listeners) {
        this.outbox = outbox;
        this.listeners = listeners;
    }

    /** The listener that hears when all that is staged so far has committed. */
    public T get() {
        if (current == null || madeAfterCut != outbox.cuts()) {
            madeAfterCut = outbox.cuts();
            current = listeners.get();
            outbox.afterCommit(current);
        }
        return current;
    }
}
