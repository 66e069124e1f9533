package io.smoibridge.service.tools.recover;

import java.nio.ByteBuffer;
import java.nio.LongBuffer;
import net.jpountz.xxhash.XXHash64;
import net.jpountz.xxhash.XXHashFactory;
import org.jspecify.annotations.Nullable;

/**
 * For each name, a queue of numbers. It keeps only 63 bits of a name's hash, in 20 bytes for each number, off the heap. Its
 * size is fixed, since linear probing keeps the order of a name's numbers only while no slot moves.
 */
final class HashQueues {
    static final int NONE = -1;

    private static final XXHash64 XX_HASH = XXHashFactory.safeInstance().hash64();
    private static final int CHUNK_BITS = 20;
    private static final int IN_CHUNK = (1 << CHUNK_BITS) - 1;
    private static final long TAKEN = 1;

    private final LongBuffer[] chunks;
    private final long slots;

    /** @param most numbers that will be added */
    HashQueues(long most) {
        slots = most + most / 4 + 1;
        chunks = new LongBuffer[(int) (slots >> CHUNK_BITS) + 1];
        for (int i = 0; i < chunks.length; i++) {
            long size = Math.min(IN_CHUNK + 1, slots - ((long) i << CHUNK_BITS));
            chunks[i] = ByteBuffer.allocateDirect((int) size * 2 * Long.BYTES).asLongBuffer();
        }
    }

    static long hash(byte @Nullable [] name, long seed) {
        byte[] bytes = name == null ? new byte[0] : name;
        return XX_HASH.hash(bytes, 0, bytes.length, seed);
    }

    /** The value must not be negative. */
    void add(long hash, long value) {
        long slot = home(hash);
        while (get(slot) != 0) {
            slot = (slot + 1) % slots;
        }
        chunk(slot).put(index(slot), name(hash)).put(index(slot) + 1, value);
    }

    /** Removes the name's oldest number and returns it, or returns {@link #NONE}. */
    long take(long hash) {
        long slot = find(hash);
        if (slot == NONE) {
            return NONE;
        }
        chunk(slot).put(index(slot), get(slot) | TAKEN);
        return chunk(slot).get(index(slot) + 1);
    }

    boolean contains(long hash) {
        return find(hash) != NONE;
    }

    private long find(long hash) {
        for (long slot = home(hash); get(slot) != 0; slot = (slot + 1) % slots) {
            if (get(slot) == name(hash)) {
                return slot;
            }
        }
        return NONE;
    }

    /** Never 0, which is an empty slot. */
    private static long name(long hash) {
        long name = hash & ~TAKEN;
        return name == 0 ? Long.MIN_VALUE : name;
    }

    private long home(long hash) {
        return (name(hash) >>> 1) % slots;
    }

    private long get(long slot) {
        return chunk(slot).get(index(slot));
    }

    private LongBuffer chunk(long slot) {
        return chunks[(int) (slot >> CHUNK_BITS)];
    }

    private static int index(long slot) {
        return 2 * ((int) slot & IN_CHUNK);
    }
}
