package io.smoibridge.service.partition;

import io.smoibridge.service.config.Limits;

/**
 * Says how many polled records may wait in memory; the rest wait in Kafka. Owned by the pipeline thread.
 *
 * <p>Half of the bytes are shared out evenly among the partitions and the other half go to whichever needs them.
 */
public final class BufferBudget {

    private static final int FEWEST_READY = 256;

    private final int recordsEach;
    private final long bytes;
    private final int slots;
    private int partitions;
    private long usedBytes;
    private volatile long usedRecords;

    public BufferBudget(Limits limits, int slots) {
        this.recordsEach = limits.bufferRecords();
        this.bytes = limits.bufferBytes();
        this.slots = slots;
    }

    void join() {
        partitions++;
    }

    void leave() {
        partitions--;
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // One thread writes; it is volatile for the gauge.
    void add(int records, long weight) {
        usedRecords += records;
        usedBytes += weight;
    }

    /** @param ready its records that wait for a slot alone: with enough of those, more would only sit in the heap */
    boolean allowsMore(int records, long weight, int ready) {
        return records < recordsEach
                && (weight < bytes / 2 / partitions || usedBytes < bytes / 2)
                && ready < Math.max(FEWEST_READY, 2 * slots / partitions);
    }

    /** For any thread. */
    public long usedRecords() {
        return usedRecords;
    }
}
