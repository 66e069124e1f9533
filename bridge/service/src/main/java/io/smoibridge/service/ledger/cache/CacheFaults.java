package io.smoibridge.service.ledger.cache;

import io.smoibridge.service.ledger.CacheException;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** Reports the first fault of any partition's cache. Safe for any thread. */
final class CacheFaults {

    private final CompletableFuture<CacheException> first = new CompletableFuture<>();
    private final StateDisk disk;

    CacheFaults(StateDisk disk) {
        this.disk = disk;
    }

    void onFirst(Consumer<? super CacheException> listener) {
        CompletableFuture<?> unused = first.thenAccept(listener);
    }

    CacheException writeFailed(IOException cause) {
        return report(disk.unwritable(cause.toString()));
    }

    CacheException report(CacheException fault) {
        first.complete(fault);
        return fault;
    }
}
