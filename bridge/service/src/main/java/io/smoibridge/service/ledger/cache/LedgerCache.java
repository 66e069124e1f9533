package io.smoibridge.service.ledger.cache;

import io.smoibridge.service.ledger.CacheException;
import io.smoibridge.service.ledger.DedupWindow;
import io.smoibridge.service.ledger.PartitionCache;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.kafka.common.Uuid;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A disposable copy of the ledgers' outcomes, in a folder for each partition. The outcomes are on disk, and an index of about
 * five bytes for each id is in memory, off the heap. Safe for any thread, though each partition must be opened and closed by
 * one at a time.
 */
public final class LedgerCache implements PartitionCache.Factory, AutoCloseable {

    static final String FOLDER = "ledger-cache-v2";

    private static final Logger LOG = LoggerFactory.getLogger(LedgerCache.class);

    /** What 1.0.0 kept in the state folder: a RocksDB database, and that library. */
    private static final String OLDER_CACHE = "ledger-cache-v1|librocksdbjni.*";

    private final Map<Path, DiskPartitionCache> open = new ConcurrentHashMap<>();
    private final ChunkPool memory = new ChunkPool();
    private final Path folder;
    private final DedupWindow window;
    private final CacheFaults faults;

    public LedgerCache(Path stateDir, DedupWindow window) {
        StateDisk disk = new StateDisk(stateDir);
        this.folder = stateDir.resolve(FOLDER);
        this.window = window;
        this.faults = new CacheFaults(disk);
        if (delete(stateDir, name -> name.matches(OLDER_CACHE))) {
            LOG.info("The ledger cache of an earlier release is deleted, and will be rebuilt from Kafka");
        }
        disk.check();
    }

    /** The listener hears of the first fault, on the thread that met it, and must have the bridge drain and stop. */
    public void onFault(Consumer<? super CacheException> listener) {
        faults.onFirst(listener);
    }

    /** Deletes the files of all other ledgers, which nothing would ever prune. It must come before any is opened. */
    public void keepOnly(Collection<Uuid> ledgerIds) {
        delete(folder, name -> ledgerIds.stream().noneMatch(id -> name.startsWith(prefix(id))));
    }

    @Override
    public PartitionCache open(Uuid ledgerId, int partition) {
        Path path = path(ledgerId, partition);
        DiskPartitionCache cache = open.get(path);
        if (cache == null) {
            long seed = (ledgerId.getMostSignificantBits() ^ ledgerId.getLeastSignificantBits()) + partition;
            try {
                cache = new DiskPartitionCache(path, seed, window, memory, faults);
            } catch (IOException e) {
                throw faults.writeFailed(e);
            } catch (CacheException e) {
                throw faults.report(e);
            }
            open.put(path, cache);
        }
        return cache;
    }

    @Override
    public void close(Uuid ledgerId, int partition) {
        close(path(ledgerId, partition));
    }

    /** The memory that the index takes. */
    public long indexBytes() {
        return memory.bytes();
    }

    @Override
    public void close() {
        List.copyOf(open.keySet()).forEach(this::close);
    }

    private void close(Path partition) {
        DiskPartitionCache cache = open.remove(partition);
        try {
            if (cache != null) {
                cache.close();
            }
        } catch (IOException e) {
            LOG.warn("Cannot close the ledger cache in {}: {}", partition, e.toString());
        }
    }

    /** The ledger topic's id is in the name, so a ledger that was made anew starts with an empty cache. */
    private Path path(Uuid ledgerId, int partition) {
        return folder.resolve(prefix(ledgerId) + partition);
    }

    private static String prefix(Uuid ledgerId) {
        return ledgerId + "-";
    }

    /** Returns whether there was anything to delete. */
    private boolean delete(Path parent, Predicate<String> names) {
        File[] doomed = parent.toFile().listFiles((in, name) -> names.test(name));
        try {
            for (File file : doomed == null ? new File[0] : doomed) {
                StateDisk.deleteFolder(file.toPath());
            }
        } catch (IOException e) {
            throw faults.writeFailed(e);
        }
        return doomed != null && doomed.length > 0;
    }
}
