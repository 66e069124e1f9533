package io.smoibridge.harness.chaos;

import io.smoibridge.harness.stack.Partitioner;
import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Request;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;

/** Chooses the partitioner and the partition of each try of a request. For one thread, but any may unpin it. */
final class Routing {

    /**
     * One try of a request.
     *
     * @param pinned whether it was first sent while retries had to stay in their partition
     */
    record Attempt(Request request, Partitioner partitioner, int partition, boolean pinned) {
        /** Another request, under the same key and in the same partition. */
        Attempt with(Request other) {
            return new Attempt(other, partitioner, partition, pinned);
        }

        byte[] key() {
            return partitioner.key(Requests.keyOf(request));
        }
    }

    private final List<Partitioner> partitioners;
    private final SplittableRandom random;
    private volatile boolean pinned;
    private long turn;

    private Routing(long seed, Set<Partitioner> partitioners, boolean pinned) {
        this.partitioners = partitioners.stream().sorted().toList();
        this.random = new SplittableRandom(seed).split();
        this.pinned = pinned;
    }

    /** A retry picks its partitioner without regard to the first try. */
    static Routing free(long seed, Set<Partitioner> partitioners) {
        return new Routing(seed, partitioners, false);
    }

    /** A retry stays in the partition of its first try, since version 1.0.0 recognises it nowhere else. */
    static Routing pinned(long seed, Set<Partitioner> partitioners) {
        return new Routing(seed, partitioners, true);
    }

    /** For when every partition forwards. */
    void unpin() {
        pinned = false;
    }

    Attempt first(Request request, int partitions) {
        return place(request, partitioners.get(random.nextInt(partitioners.size())), partitions);
    }

    Attempt retry(Attempt first, int partitions) {
        // Version 1.0.0 recorded the write in whichever partition it arrived, and it is known only there.
        return first.pinned() ? first : first(first.request(), partitions);
    }

    private Attempt place(Request request, Partitioner partitioner, int partitions) {
        int partition = partitioner.partition(Requests.keyOf(request), turn++, partitions);
        return new Attempt(request, partitioner, partition, pinned);
    }
}
