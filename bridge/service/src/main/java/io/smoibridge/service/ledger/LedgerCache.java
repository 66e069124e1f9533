package io.smoibridge.service.ledger;

import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.apache.kafka.common.Uuid;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.BloomFilter;
import org.rocksdb.CompactionOptionsUniversal;
import org.rocksdb.CompactionStyle;
import org.rocksdb.CompressionType;
import org.rocksdb.IndexType;
import org.rocksdb.InfoLogLevel;
import org.rocksdb.LRUCache;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.Status;
import org.rocksdb.WriteOptions;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A disposable copy of the ledgers' outcomes in RocksDB, so that memory does not grow with the ids in the window.
 *
 * <p>It has no write-ahead log. Each write carries its checkpoint and memtables reach the disk in order, so a crash
 * leaves an earlier state that is whole, and Kafka supplies the rest. A damaged cache is deleted: at once if
 * that shows at the opening, and otherwise when it is closed. Safe for any thread.
 */
public final class LedgerCache implements AutoCloseable {

    static final String FOLDER = "ledger-cache-v1";
    static final long MEMTABLE_BYTES = 16L << 20;

    private static final Logger LOG = LoggerFactory.getLogger(LedgerCache.class);
    private static final long BLOCK_CACHE_BYTES = 32L << 20;

    private final Path folder;
    private final StateDisk disk;
    private final CacheFaults faults;
    private final LRUCache blocks;
    private final BloomFilter filter;
    private final CompactionOptionsUniversal compaction;
    private final Options options;
    private final WriteOptions unlogged;
    private final RocksDB db;
    private final DedupWindow window;

    public LedgerCache(Path stateDir, DedupWindow window) {
        this.window = window;
        folder = stateDir.resolve(FOLDER);
        disk = new StateDisk(stateDir);
        faults = new CacheFaults(disk);
        disk.prepare();
        blocks = new LRUCache(BLOCK_CACHE_BYTES, 2);
        filter = new BloomFilter(10);
        unlogged = new WriteOptions().setDisableWAL(true);
        // Pruned outcomes leave the disk at the latest when the files have doubled.
        compaction = new CompactionOptionsUniversal().setMaxSizeAmplificationPercent(100);
        options = new Options()
                .setCreateIfMissing(true)
                .setWriteBufferSize(MEMTABLE_BYTES)
                .setMaxWriteBufferNumber(3)
                // Nearly every look-up is for an id that is not there.
                .setMemtablePrefixBloomSizeRatio(0.02)
                .setMemtableWholeKeyFiltering(true)
                // Rewrites each entry a few times, where the levelled style would do so dozens of times.
                .setCompactionStyle(CompactionStyle.UNIVERSAL)
                .setCompactionOptionsUniversal(compaction)
                .setTargetFileSizeBase(256L << 20)
                .setCompressionType(CompressionType.LZ4_COMPRESSION)
                .setMaxOpenFiles(512)
                .setInfoLogLevel(InfoLogLevel.WARN_LEVEL)
                .setKeepLogFileNum(2)
                .setMaxLogFileSize(1L << 20)
                // Indexes and filters grow with the ids, so they live in the bounded cache, in small pieces.
                .setTableFormatConfig(new BlockBasedTableConfig()
                        .setBlockCache(blocks)
                        .setBlockSize(16 * 1024)
                        .setFilterPolicy(filter)
                        .setIndexType(IndexType.kTwoLevelIndexSearch)
                        .setPartitionFilters(true)
                        .setCacheIndexAndFilterBlocks(true)
                        .setPinL0FilterAndIndexBlocksInCache(true)
                        .setPinTopLevelIndexAndFilter(true));
        db = open();
    }

    private RocksDB open() {
        if (Manifest.hasZeroedHeader(folder)) {
            return openEmpty("a part of its manifest is zeroed");
        }
        try {
            return RocksDB.open(options, folder.toString());
        } catch (RocksDBException e) {
            if (e.getStatus() != null && e.getStatus().getSubCode() == Status.SubCode.NoSpace) {
                throw disk.unwritable(String.valueOf(e.getMessage()));
            }
            return openEmpty(String.valueOf(e.getMessage()));
        }
    }

    private RocksDB openEmpty(String damage) {
        try {
            StateDisk.deleteFolder(folder);
            RocksDB empty = RocksDB.open(options, folder.toString());
            // Only now is it clear that the fault was the cache's, and not the disk's.
            LOG.warn("{}", CacheException.damage(damage).getMessage());
            return empty;
        } catch (IOException | RocksDBException e) {
            throw disk.unwritable(e.toString());
        }
    }

    /** The listener hears of the first fault, on the thread that met it, and must have the bridge drain and stop. */
    public void onFault(Consumer<? super CacheException> listener) {
        faults.onFirst(listener);
    }

    /** The ledger topic's id is part of every key, so a ledger that was made anew starts with an empty cache. */
    public PartitionCache partition(Uuid ledgerId, int partition) {
        return new RocksPartitionCache(db, unlogged, faults, ledgerId, partition, window);
    }

    /** Every other thread must have stopped using the cache. */
    @Override
    public void close() {
        db.close();
        options.close();
        compaction.close();
        unlogged.close();
        filter.close();
        blocks.close();
        if (faults.damaged()) {
            try {
                StateDisk.deleteFolder(folder);
            } catch (IOException e) {
                throw disk.unwritable(e.toString());
            }
        }
    }
}
