package io.smoibridge.service.ledger.cache;

import io.smoibridge.service.ledger.CacheException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Off-heap memory for the id tables. Chunks are used again rather than freed, so a thread that still probes a table which
 * was just dropped reads nothing worse than other ids. Safe for any thread.
 */
final class ChunkPool {

    static final int INTS_IN_A_CHUNK = 1 << 14;

    private static final int CHUNK_BYTES = INTS_IN_A_CHUNK * Integer.BYTES;
    private static final int[] ZEROS = new int[INTS_IN_A_CHUNK];

    private final Queue<IntBuffer> free = new ConcurrentLinkedQueue<>();
    private final AtomicLong bytes = new AtomicLong();

    /** Each chunk is all zeros. */
    IntBuffer[] take(int count) {
        IntBuffer[] chunks = new IntBuffer[count];
        for (int i = 0; i < count; i++) {
            IntBuffer used = free.poll();
            chunks[i] = used == null ? allocate() : used.put(0, ZEROS);
        }
        return chunks;
    }

    void giveBack(IntBuffer[] chunks) {
        free.addAll(List.of(chunks));
    }

    /** All that was ever allocated, in use or not. */
    long bytes() {
        return bytes.get();
    }

    private IntBuffer allocate() {
        try {
            ByteBuffer chunk = ByteBuffer.allocateDirect(CHUNK_BYTES);
            bytes.addAndGet(CHUNK_BYTES);
            return chunk.order(ByteOrder.nativeOrder()).asIntBuffer();
        } catch (OutOfMemoryError e) {
            throw CacheException.ofHost("The index of request ids has " + (bytes() >> 20) + " MB and gets no more ("
                    + e.getMessage() + "). Raise -XX:MaxDirectMemorySize, or shorten dedup-window.");
        }
    }
}
