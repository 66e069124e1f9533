package io.smoibridge.service.ledger.cache;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.smoibridge.service.ledger.CacheException;
import io.smoibridge.service.ledger.DedupWindow;
import io.smoibridge.service.ledger.Entry.Outcome;
import io.smoibridge.service.ledger.PartitionCache;
import io.smoibridge.service.ledger.Progress;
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
    private final SegmentFolder folder;
    private final SegmentLog log;
    private final CacheFaults faults;
    private long unwrittenBytes;
    private @Nullable CacheException writeFault;
    private volatile long lastStored = -1;
    private volatile boolean damaged;
    private volatile boolean closed;

    DiskPartitionCache(Path path, long seed, DedupWindow window, ChunkPool memory, CacheFaults faults)
            throws IOException {
        this.hash = requestId -> {
            byte[] id = requestId.getBytes(UTF_8);
            return XX_HASH.hash(id, 0, id.length, seed);
        };
        this.folder = new SegmentFolder(path, seed, memory);
        this.log = new SegmentLog(folder, window);
        this.faults = faults;
    }

    @Override
    public long checkpoint() {
        lock.readLock().lock();
        try {
            return log.checkpoint();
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
            damaged = true;
            throw faults.report(CacheException.damage(e.toString()));
        } catch (CacheException e) {
            throw faults.report(e);
        } finally {
            lock.readLock().unlock();
        }
    }

    @Override
    public long lastStored() {
        return lastStored;
    }

    /** A transaction may end after its partition has gone, so a closed cache takes this call and does nothing. */
    @Override
    public void store(List<Outcome> outcomes, long offset, long checkpoint, @Nullable Progress progress) {
        lock.writeLock().lock();
        try {
            lastStored = Math.max(lastStored, offset);
            if (writeFault == null && !closed) {
                write(outcomes, checkpoint, progress);
            }
            if (writeFault != null) {
                hold(outcomes, writeFault);
            }
        } finally {
            lock.writeLock().unlock();
        }
    }

    private void write(List<Outcome> outcomes, long checkpoint, @Nullable Progress progress) {
        try {
            log.append(outcomes, hash, checkpoint);
            if (progress != null) {
                log.prune(progress.floor());
            }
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

    /** Deletes the files if a look-up has found them damaged. */
    void close() throws IOException {
        lock.writeLock().lock();
        try {
            closed = true;
            if (writeFault == null && !damaged) {
                log.write();
            }
        } finally {
            lock.writeLock().unlock();
            log.close();
        }
        if (damaged) {
            folder.deleteAll();
        }
    }
}
