package io.smoibridge.service.ledger;

import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.rocksdb.RocksDBException;
import org.rocksdb.Status;

/** Tells a damaged cache from a disk that takes no more, and reports the first fault. Safe for any thread. */
final class CacheFaults {

    private final CompletableFuture<CacheException> first = new CompletableFuture<>();
    private final StateDisk disk;
    private volatile boolean damaged;

    CacheFaults(StateDisk disk) {
        this.disk = disk;
    }

    void onFirst(Consumer<? super CacheException> listener) {
        CompletableFuture<?> unused = first.thenAccept(listener);
    }

    /** Whatever keeps a file from being read, a new file mends. */
    CacheException readFailed(RocksDBException cause) {
        damaged = true;
        return report(CacheException.damage(String.valueOf(cause.getMessage())));
    }

    /** A compaction that meets damage fails the writes after it. */
    CacheException writeFailed(RocksDBException cause) {
        Status status = cause.getStatus();
        return status != null && status.getCode() == Status.Code.IOError
                ? report(disk.unwritable(String.valueOf(cause.getMessage())))
                : readFailed(cause);
    }

    CacheException compactionFailed() {
        return report(disk.unwritable("compacting the cache takes up to " + (disk.cacheBytes() >> 20) + " MB"));
    }

    boolean damaged() {
        return damaged;
    }

    private CacheException report(CacheException fault) {
        first.complete(fault);
        return fault;
    }
}
