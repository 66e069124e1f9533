package io.smoibridge.service.ledger;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.rocksdb.NativeLibraryLoader;
import org.rocksdb.RocksDB;

/** The disk under {@code state-dir}: what the cache needs of it, and what to tell the operator when that is lacking. */
public final class StateDisk {

    /** A disk that could not take a memtable has less than this left, so a restart is refused for the same reason. */
    private static final long LEAST_FREE_BYTES = LedgerCache.MEMTABLE_BYTES;

    private final Path folder;

    public StateDisk(Path stateDir) {
        this.folder = stateDir.toAbsolutePath();
    }

    public long freeBytes() {
        return folder.toFile().getUsableSpace();
    }

    public long cacheBytes() {
        File[] files = folder.resolve(LedgerCache.FOLDER).toFile().listFiles();
        return files == null ? 0 : Stream.of(files).mapToLong(File::length).sum();
    }

    /** Unpacks RocksDB's library under a fixed name. In the temporary folder, each crash would leave a copy behind. */
    void prepare() {
        prepareIn(folder);
    }

    /**
     * Tries what a start does, in a folder of its own, since a running bridge has its library mapped.
     *
     * @throws CacheException if the disk is full, or does not let a library run
     */
    public void check() {
        try {
            Path scratch = Files.createTempDirectory(folder, "check");
            try {
                prepareIn(scratch);
            } finally {
                deleteFolder(scratch);
            }
        } catch (IOException e) {
            throw unwritable(e.toString());
        }
    }

    private void prepareIn(Path libraryFolder) {
        try {
            NativeLibraryLoader.getInstance().loadLibrary(libraryFolder.toString());
            RocksDB.loadLibrary();
        } catch (IOException | RuntimeException e) {
            throw unwritable(e.toString());
        } catch (UnsatisfiedLinkError e) {
            throw CacheException.ofDisk("RocksDB's library cannot run from " + describe() + ": " + e.getMessage()
                    + ". Put state-dir on a disk that is not mounted noexec.");
        }
        if (isFull()) {
            throw unwritable("the cache needs " + (LEAST_FREE_BYTES >> 20) + " MB to start");
        }
    }

    public CacheException unwritable(String cause) {
        return CacheException.ofDisk(
                isFull()
                        ? "The disk is full: " + describe() + " has " + (freeBytes() >> 20) + " MB free (" + cause
                                + "). Free some space or enlarge the disk."
                        : "Cannot write to " + describe() + ", which has " + (freeBytes() >> 20) + " MB free (" + cause
                                + "). Give it more room, or name a folder that the bridge may write to.");
    }

    /** A folder that is missing has no size, and some file systems report none. */
    private boolean isFull() {
        return folder.toFile().getTotalSpace() > 0 && freeBytes() < LEAST_FREE_BYTES;
    }

    private String describe() {
        try {
            return "the state-dir " + folder + " on " + Files.getFileStore(folder);
        } catch (IOException e) {
            return "the state-dir " + folder;
        }
    }

    /** For a folder that holds only files. */
    static void deleteFolder(Path flat) throws IOException {
        File[] files = flat.toFile().listFiles();
        for (File file : files == null ? new File[0] : files) {
            Files.deleteIfExists(file.toPath());
        }
        Files.deleteIfExists(flat);
    }
}
