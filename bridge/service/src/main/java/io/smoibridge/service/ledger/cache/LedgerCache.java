package io.smoibridge.service.ledger.cache;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.smoibridge.service.config.DedupWindow;
import io.smoibridge.service.ledger.CacheException;
import io.smoibridge.service.ledger.PartitionCache;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.kafka.common.Uuid;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A disposable copy of the ledgers' outcomes, in a folder for each partition. The outcomes are on disk, and an index of about
 * five bytes for each id is in memory, off the heap. Safe for any thread, though each partition must be opened and closed by
 * one at a time.
 */
public final class LedgerCache implements PartitionCache.Factory, AutoCloseable {

    static final String FOLDER = "ledger-cache-v3";

    private static final Logger LOG = LoggerFactory.getLogger(LedgerCache.class);

    /** What earlier releases kept in the state folder. Their caches do not say which page they end on, so they prove nothing. */
    private static final String OLDER_CACHE = "ledger-cache-v[12]|librocksdbjni.*";

    /** Has a line for each ledger: its topic's name and id. */
    private static final String NAMES = "ledgers";

    /** A disk that damages one partition's cache more often than this needs an operator. */
    private static final int MOST_REBUILDS = 3;

    private final Map<Path, Integer> rebuilds = new ConcurrentHashMap<>();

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

    /** Whether the state folder has pages of a ledger that had this name and another id. It changes nothing. */
    public static boolean knowsAnother(Path stateDir, String ledger, @Nullable Uuid ledgerId) {
        Path folder = stateDir.resolve(FOLDER);
        try (Stream<String> lines = Files.lines(folder.resolve(NAMES), ISO_8859_1)) {
            return lines.filter(line -> line.startsWith(ledger + " "))
                    .map(line -> line.substring(ledger.length() + 1))
                    .filter(id -> !id.equals(String.valueOf(ledgerId)))
                    .anyMatch(id -> filesIn(folder, name -> name.startsWith(id + "-")).length > 0);
        } catch (IOException none) {
            return false;
        }
    }

    /**
     * Deletes the files of all other ledgers, which nothing would ever prune. It must come before any is opened.
     *
     * @param ledgers the topics' ids, by their names
     */
    public void keepOnly(Map<String, Uuid> ledgers) {
        delete(folder, name -> ledgers.values().stream().noneMatch(id -> name.startsWith(prefix(id))));
        try {
            Files.createDirectories(folder);
            Files.write(
                    folder.resolve(NAMES),
                    ledgers.entrySet().stream()
                            .map(each -> each.getKey() + " " + each.getValue())
                            .toList());
        } catch (IOException e) {
            throw faults.writeFailed(e);
        }
    }

    @Override
    public PartitionCache open(Uuid ledgerId, int partition) {
        Path path = path(ledgerId, partition);
        DiskPartitionCache cache = open.get(path);
        CacheException damage = cache == null ? null : cache.damage();
        if (damage != null) {
            LOG.warn("{}", damage.getMessage());
            discard(ledgerId, partition);
            if (rebuilds.merge(path, 1, Integer::sum) > MOST_REBUILDS) {
                throw faults.report(
                        CacheException.ofHost(path + " is damaged again and again. Have its disk examined."));
            }
        }
        if (cache == null || damage != null) {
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

    @Override
    public void discard(Uuid ledgerId, int partition) {
        close(ledgerId, partition);
        delete(folder, (prefix(ledgerId) + partition)::equals);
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
                if (cache.damage() != null) {
                    StateDisk.deleteFolder(partition);
                }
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
        File[] doomed = filesIn(parent, names);
        try {
            for (File file : doomed) {
                StateDisk.deleteFolder(file.toPath());
            }
        } catch (IOException e) {
            throw faults.writeFailed(e);
        }
        return doomed.length > 0;
    }

    private static File[] filesIn(Path parent, Predicate<String> names) {
        File[] files = parent.toFile().listFiles((in, name) -> names.test(name));
        return files == null ? new File[0] : files;
    }
}
