package io.smoibridge.service.ledger.cache;

import io.smoibridge.service.ledger.CacheException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A file that only grows. It is made by the first append, and is open only from then until it is closed. It is never
 * synced: Kafka has all that a crash of the machine could take. Any thread may read while none appends.
 */
final class AppendFile implements AutoCloseable {

    private final Path path;
    private @Nullable RandomAccessFile out;
    private int length;

    AppendFile(Path path) {
        this.path = path;
    }

    Path path() {
        return path;
    }

    /** The bytes that were appended or accepted. */
    int length() {
        return length;
    }

    /** 0 if there is no such file. */
    long lengthOnDisk() {
        return path.toFile().length();
    }

    /** Counts that many more of the bytes that an earlier process wrote. The first append cuts off the rest. */
    void accept(int bytes) {
        length += bytes;
    }

    void append(byte[] bytes) throws IOException {
        if (out == null) {
            Files.createDirectories(path.getParent());
            out = new RandomAccessFile(path.toFile(), "rw");
            out.setLength(length);
            out.seek(length);
        }
        out.write(bytes);
        length += bytes.length;
    }

    byte[] read(int from, int to) throws IOException {
        try (RandomAccessFile in = new RandomAccessFile(path.toFile(), "r")) {
            byte[] bytes = new byte[to - from];
            in.seek(from);
            in.readFully(bytes);
            return bytes;
        } catch (FileNotFoundException e) {
            // As when the process may open no more files, which a new cache would not mend.
            if (Files.exists(path)) {
                throw CacheException.ofHost("Cannot open a file of the ledger cache: " + e.getMessage());
            }
            throw e;
        }
    }

    @Override
    public void close() throws IOException {
        if (out != null) {
            out.close();
            out = null;
        }
    }
}
