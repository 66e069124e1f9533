package io.smoibridge.service.recovery;

import java.nio.ByteBuffer;
import java.nio.LongBuffer;
import net.jpountz.xxhash.XXHash64;
import net.jpountz.xxhash.XXHashFactory;
import org.jspecify.annotations.Nullable;

/**
 * For each name, a queue of small numbers. It keeps only 61 bits of a name's hash, in 10 bytes for each number, off the heap. Its
 * size is fixed, since linear probing keeps the order of a name's numbers only while no slot moves.
 */
final class HashQueues {
    static final int NONE = -1;

    private static final XXHash64 XX_HASH = XXHashFactory.safeInstance().hash64();
    private static final int CHUNK_BITS = 20;
    private static final int IN_CHUNK = (1 << CHUNK_BITS) - 1;
    private static final long VALUE = 3;
    private static final long TAKEN = 4;

    private final LongBuffer[] chunks;
    private final long slots;

    /** @param most numbers that will be added */
    HashQueues(long most) {
        slots = most + most / 4 + 1;
        chunks = new LongBuffer[(int) (slots >> CHUNK_BITS) + 1];
        for (int i = 0; i < chunks.length; i++) {
            long size = Math.min(IN_CHUNK + 1, slots - ((long) i << CHUNK_BITS));
            chunks[i] = ByteBuffer.allocateDirect((int) size * Long.BYTES).asLongBuffer();
        }
    }

    static long hash(byte @Nullable [] name, long seed) {
        byte[] bytes = name == null ? new byte[0] : name;
        return XX_HASH.hash(bytes, 0, bytes.length, seed);
    }

    /** @param value from 0 to 3 */
    void add(long hash, int value) {
        long slot = home(hash);
        while (get(slot) != 0) {
            slot = (slot + 1) % slots;
        }
        set(slot, name(hash) | value);
    }

    /** Removes the name's oldest number and returns it, or returns {@link #NONE}. */
    int take(long hash) {
        long slot = find(hash);
        if (slot == NONE) {
            return NONE;
        }
        set(slot, get(slot) | TAKEN);
        return (int) (get(slot) & VALUE);
    }

    boolean contains(long hash) {
        return find(hash) != NONE;
    }

    private long find(long hash) {
        for (long slot = home(hash); get(slot) != 0; slot = (slot + 1) % slots) {
            if ((get(slot) & ~VALUE) == name(hash)) {
                return slot;
            }
        }
        return NONE;
    }

    /** Never 0, which is an empty slot. */
    private static long name(long hash) {
        long name = hash & ~(TAKEN | VALUE);
        return name == 0 ? Long.MIN_VALUE : name;
    }

    private long home(long hash) {
        return (name(hash) >>> 3) % slots;
    }

    private long get(long slot) {
        return chunks[(int) (slot >> CHUNK_BITS)].get((int) slot & IN_CHUNK);
    }

    private void set(long slot, long entry) {
        chunks[(int) (slot >> CHUNK_BITS)].put((int) slot & IN_CHUNK, entry);
    }
}
