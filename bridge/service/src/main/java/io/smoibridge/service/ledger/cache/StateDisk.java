package io.smoibridge.service.ledger.cache;

import io.smoibridge.service.ledger.CacheException;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** The disk under {@code state-dir}: what the cache needs of it, and what to tell the operator when that is lacking. */
public final class StateDisk {

    /** A disk that took no more has less than this left, so a restart is refused for the same reason. */
    private static final long LEAST_FREE_BYTES = 16 << 20;

    private final Path folder;

    public StateDisk(Path stateDir) {
        this.folder = stateDir.toAbsolutePath();
    }

    public long freeBytes() {
        return folder.toFile().getUsableSpace();
    }

    public long cacheBytes() {
        return bytesIn(folder.resolve(LedgerCache.FOLDER).toFile());
    }

    /** Unlike a walk, this does not mind that files are deleted meanwhile. */
    private static long bytesIn(File file) {
        File[] files = file.listFiles();
        return files == null
                ? file.length()
                : Stream.of(files).mapToLong(StateDisk::bytesIn).sum();
    }

    /** Throws {@link CacheException} if the disk is full, or takes no file. */
    public void check() {
        try {
            Files.delete(Files.createTempFile(folder, "check", null));
        } catch (IOException e) {
            throw unwritable(e.toString());
        }
        if (isFull()) {
            throw unwritable("the cache needs " + (LEAST_FREE_BYTES >> 20) + " MB to start");
        }
    }

    public CacheException unwritable(String cause) {
        return CacheException.ofHost(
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

    /** For a file too. It follows no link. */
    public static void deleteFolder(Path folder) throws IOException {
        File[] files = Files.isSymbolicLink(folder) ? null : folder.toFile().listFiles();
        for (File file : files == null ? new File[0] : files) {
            deleteFolder(file.toPath());
        }
        Files.deleteIfExists(folder);
    }
}
