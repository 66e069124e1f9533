package io.smoibridge.service.ledger;

import java.io.IOException;
import java.nio.file.Path;
import org.apache.kafka.common.Uuid;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.BloomFilter;
import org.rocksdb.CompactionStyle;
import org.rocksdb.CompressionType;
import org.rocksdb.IndexType;
import org.rocksdb.InfoLogLevel;
import org.rocksdb.LRUCache;
import org.rocksdb.NativeLibraryLoader;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.WriteOptions;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A disposable copy of the ledgers' outcomes in RocksDB, so that memory does not grow with the ids in the window.
 *
 * <p>It has no write-ahead log. Each write carries its checkpoint and memtables reach the disk in order, so a crash
 * leaves an earlier state that is whole, and Kafka supplies the rest. Safe for any thread.
 */
public final class LedgerCache implements AutoCloseable {

    private static final Logger LOG = LoggerFactory.getLogger(LedgerCache.class);
    private static final String FOLDER = "ledger-cache-v1";
    private static final long MEMTABLE_BYTES = 16L << 20;
    private static final long BLOCK_CACHE_BYTES = 32L << 20;

    private final LRUCache blocks;
    private final BloomFilter filter;
    private final Options options;
    private final WriteOptions unlogged;
    private final RocksDB db;
    private final DedupWindow window;

    public LedgerCache(Path stateDir, DedupWindow window) {
        this.window = window;
        loadLibrary(stateDir);
        blocks = new LRUCache(BLOCK_CACHE_BYTES, 2);
        filter = new BloomFilter(10);
        unlogged = new WriteOptions().setDisableWAL(true);
        options = new Options()
                .setCreateIfMissing(true)
                .setWriteBufferSize(MEMTABLE_BYTES)
                .setMaxWriteBufferNumber(3)
                // Nearly every look-up is for an id that is not there.
                .setMemtablePrefixBloomSizeRatio(0.02)
                .setMemtableWholeKeyFiltering(true)
                // Rewrites each entry a few times, where the levelled style would do so dozens of times.
                .setCompactionStyle(CompactionStyle.UNIVERSAL)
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
        db = open(stateDir.resolve(FOLDER).toString());
    }

    /** Unpacks the native library under a fixed name. In the temporary folder, each crash would leave a copy behind. */
    private static void loadLibrary(Path stateDir) {
        try {
            NativeLibraryLoader.getInstance()
                    .loadLibrary(stateDir.toAbsolutePath().toString());
            RocksDB.loadLibrary();
        } catch (IOException | UnsatisfiedLinkError e) {
            throw new LedgerException("RocksDB's library cannot run from " + stateDir + "; is it mounted noexec?", e);
        }
    }

    private RocksDB open(String folder) {
        try {
            return RocksDB.open(options, folder);
        } catch (RocksDBException damaged) {
            LOG.warn("The ledger cache is damaged and will be rebuilt from Kafka: {}", damaged.getMessage());
            try {
                RocksDB.destroyDB(folder, options);
                return RocksDB.open(options, folder);
            } catch (RocksDBException e) {
                throw new LedgerException("The ledger cache in " + folder + " cannot be opened", e);
            }
        }
    }

    /** The ledger topic's id is part of every key, so a ledger that was made anew starts with an empty cache. */
    public PartitionCache partition(Uuid ledgerId, int partition) {
        return new RocksPartitionCache(db, unlogged, ledgerId, partition, window);
    }

    /** Every other thread must have stopped using the cache. */
    @Override
    public void close() {
        db.close();
        options.close();
        unlogged.close();
        filter.close();
        blocks.close();
    }
}
