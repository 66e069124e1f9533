package io.smoibridge.service.ledger.cache;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.smoibridge.service.config.DedupWindow;
import io.smoibridge.service.ledger.CacheException;
import io.smoibridge.service.ledger.Entry.Outcome;
import io.smoibridge.service.ledger.PartitionCache;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.ToLongFunction;
import net.jpountz.xxhash.XXHash64;
import net.jpountz.xxhash.XXHashFactory;
import org.jspecify.annotations.Nullable;

/**
 * Makes one partition's segments safe for any thread, and answers for them when the disk fails.
 *
 * <p>Once a write has failed, outcomes stay in memory, so that the bridge can drain and no look-up misses one. Nothing more is
 * written, since a later checkpoint would pass over them.
 */
final class DiskPartitionCache implements PartitionCache {

    private static final XXHash64 XX_HASH = XXHashFactory.safeInstance().hash64();

    /** Far more than a drain adds. Only a restore that has much to read gets here. */
    private static final int MOST_UNWRITTEN_BYTES = 32 << 20;

    private static final int OUTCOME_OVERHEAD = 256;

    private final ReadWriteLock lock = new ReentrantReadWriteLock();
    private final Map<String, Outcome> unwritten = new ConcurrentHashMap<>();
    private final ToLongFunction<String> hash;

    private final SegmentLog log;
    private final CacheFaults faults;
    private long unwrittenBytes;
    private @Nullable CacheException writeFault;
    private volatile @Nullable CacheException damage;
    private volatile boolean closed;

    DiskPartitionCache(Path path, long seed, DedupWindow window, ChunkPool memory, CacheFaults faults)
            throws IOException {
        this.hash = requestId -> {
            byte[] id = requestId.getBytes(UTF_8);
            return XX_HASH.hash(id, 0, id.length, seed);
        };
        this.log = new SegmentLog(new SegmentFolder(path, seed, memory), window);
        this.faults = faults;
    }

    @Override
    public Position position() {
        lock.readLock().lock();
        try {
            return log.position();
        } finally {
            lock.readLock().unlock();
        }
    }

    /** The tables of a closed cache may hold other ids by now, so that is asked last. */
    @Override
    public boolean mayContain(String requestId) {
        return log.mayContain(hash.applyAsLong(requestId))
                || (!unwritten.isEmpty() && unwritten.containsKey(requestId))
                || closed;
    }

    @Override
    public @Nullable Outcome find(String requestId) {
        lock.readLock().lock();
        try {
            if (closed) {
                throw new IllegalStateException("The cache is closed");
            }
            Outcome held = unwritten.get(requestId);
            return held != null ? held : log.find(requestId, hash.applyAsLong(requestId));
        } catch (IOException e) {
            // Whatever keeps a file from being read, a new file mends.
            CacheException found = CacheException.damage(e.toString());
            damage = found;
            throw found;
        } catch (CacheException e) {
            throw faults.report(e);
        } finally {
            lock.readLock().unlock();
        }
    }

    /** What a look-up has found, if anything. */
    @Nullable
    CacheException damage() {
        return damage;
    }

    /** A transaction may end after its partition has gone, so a closed cache takes this call and does nothing. */
    @Override
    public void store(List<Outcome> outcomes, Position position) {
        lock.writeLock().lock();
        try {

            if (writeFault == null && !closed) {
                write(outcomes, position);
            }
            if (writeFault != null) {
                hold(outcomes, writeFault);
            }
        } finally {
            lock.writeLock().unlock();
        }
    }

    private void write(List<Outcome> outcomes, Position position) {
        try {
            log.append(outcomes, hash, position);
        } catch (IOException e) {
            writeFault = faults.writeFailed(e);
        } catch (CacheException e) {
            writeFault = faults.report(e);
        }
    }

    private void hold(List<Outcome> outcomes, CacheException fault) {
        for (Outcome outcome : outcomes) {
            unwritten.put(outcome.requestId(), outcome);
            unwrittenBytes += OUTCOME_OVERHEAD + outcome.reply().length;
        }
        if (unwrittenBytes > MOST_UNWRITTEN_BYTES) {
            throw fault;
        }
    }

    void close() throws IOException {
        lock.writeLock().lock();
        try {
            closed = true;
            if (writeFault == null && damage == null) {
                log.write();
            }
        } finally {
            lock.writeLock().unlock();
            log.close();
        }
    }
}
