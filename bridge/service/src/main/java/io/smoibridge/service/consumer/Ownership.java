package io.smoibridge.service.consumer;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.common.TopicPartition;

/**
 * One spell of owning a request partition, from its assignment to its loss. A partition that comes back has a new one.
 * Safe for any thread.
 *
 * <p>The group checks a transaction's offsets against the member's generation, and the {@code consumer} protocol can move a
 * partition without changing that. So a transaction pins its partitions until the group has its offsets, and the
 * consumer gives up a partition only once it is not pinned.
 */
public final class Ownership {

    private final TopicPartition partition;
    private final CompletableFuture<Void> over = new CompletableFuture<>();
    private volatile boolean ended;
    private boolean pinned;

    public Ownership(TopicPartition partition) {
        this.partition = partition;
    }

    public TopicPartition partition() {
        return partition;
    }

    /** True before the consumer can rejoin its group, and so before it has metadata that would pass for an owner's. */
    public boolean ended() {
        return ended;
    }

    /** Returns false if it has ended. */
    public synchronized boolean pin() {
        pinned = !ended;
        return pinned;
    }

    public synchronized void unpin() {
        pinned = false;
        if (ended) {
            over.complete(null);
        }
    }

    /** Completes once no offset for the partition can reach the group any more. */
    public synchronized CompletableFuture<Void> end() {
        ended = true;
        if (!pinned) {
            over.complete(null);
        }
        return over;
    }

    public static CompletableFuture<Void> endAll(List<Ownership> partitions) {
        return CompletableFuture.allOf(partitions.stream().map(Ownership::end).toArray(CompletableFuture<?>[]::new));
    }
}
