package io.smoibridge.service.ledger.cache;

import java.nio.IntBuffer;

/**
 * Says which blocks of a segment may hold an id. It is a hash table with linear probing, off the heap. A slot has four
 * bytes: 16 bits of the id's hash, and the number of a block. So about one absent id in 5,000 is given a block, and an id
 * that was added always is.
 *
 * <p>One thread at a time adds. Any may probe meanwhile, since a slot is written once and never moves.
 */
final class IdTable {

    static final int MOST_BLOCKS = 0xffff;
    static final int NONE = -1;
    static final int EMPTY = 0;

    /** At four fifths of the slots, a probe for an absent id reads about one cache line. */
    static final int IDS_IN_A_CHUNK = ChunkPool.INTS_IN_A_CHUNK / 5 * 4;

    private static final int CHUNK_BITS = Integer.numberOfTrailingZeros(ChunkPool.INTS_IN_A_CHUNK);
    private static final int IN_CHUNK = ChunkPool.INTS_IN_A_CHUNK - 1;

    private final IntBuffer[] chunks;
    private final int slots;

    @SuppressWarnings(
            "UnusedVariable") // It keeps the loop that lets the processor fetch many slots from memory at once.
    private int fetched;

    IdTable(IntBuffer[] chunks) {
        this.chunks = chunks;
        this.slots = chunks.length * ChunkPool.INTS_IN_A_CHUNK;
    }

    /** Adds a part of the array. Only the lower 48 bits of a hash count. */
    void addAll(long[] hashes, int from, int to, int block) {
        for (int i = from; i < to; i++) {
            fetched |= homeSlot(hashes[i]);
        }
        for (int i = from; i < to; i++) {
            add(hashes[i], block);
        }
    }

    private void add(long hash, int block) {
        int slot = home(hash);
        while (get(slot) != EMPTY) {
            slot = next(slot);
        }
        chunks[slot >>> CHUNK_BITS].put(slot & IN_CHUNK, fingerprint(hash) << Short.SIZE | (block + 1));
    }

    /** What the id's first slot holds. If that is {@link #EMPTY}, the id was never added. */
    int homeSlot(long hash) {
        return get(home(hash));
    }

    /** The last block before that one which may hold the id, or {@link #NONE}. */
    int lastBlockBefore(int before, long hash) {
        int found = NONE;
        for (int slot = home(hash), entry = get(slot); entry != EMPTY; slot = next(slot), entry = get(slot)) {
            if (entry >>> Short.SIZE == fingerprint(hash)) {
                int block = (entry & MOST_BLOCKS) - 1;
                found = block < before ? Math.max(found, block) : found;
            }
        }
        return found;
    }

    /** No more ids than this may be added. */
    int capacity() {
        return chunks.length * IDS_IN_A_CHUNK;
    }

    IntBuffer[] chunks() {
        return chunks;
    }

    private int home(long hash) {
        return (int) ((Integer.toUnsignedLong((int) (hash >>> Short.SIZE)) * slots) >>> Integer.SIZE);
    }

    private static int fingerprint(long hash) {
        return (int) hash & 0xffff;
    }

    private int next(int slot) {
        return slot + 1 == slots ? 0 : slot + 1;
    }

    private int get(int slot) {
        return chunks[slot >>> CHUNK_BITS].get(slot & IN_CHUNK);
    }
}
