package io.smoibridge.service.ledger.cache;

import io.smoibridge.service.ledger.Entry;
import io.smoibridge.service.ledger.PageFormat;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32C;

/** A segment's outcomes, in blocks that are each a compressed ledger page. Any thread may read while none appends. */
final class OutcomeFile implements AutoCloseable {

    private final AppendFile file;
    private int[] ends = new int[16];
    private int[] checksums = new int[16];
    private int blocks;

    OutcomeFile(Path path) {
        this.file = new AppendFile(path);
    }

    static int checksum(byte[] block) {
        CRC32C crc = new CRC32C();
        crc.update(block);
        return (int) crc.getValue();
    }

    int blocks() {
        return blocks;
    }

    void append(byte[] block, int checksum) throws IOException {
        file.append(block);
        remember(checksum);
    }

    /** Takes in the next block that an earlier process wrote. Its checksum is compared when it is read. */
    void accept(int bytes, int checksum) {
        file.accept(bytes);
        remember(checksum);
    }

    private void remember(int checksum) {
        if (blocks == ends.length) {
            ends = Arrays.copyOf(ends, 2 * blocks);
            checksums = Arrays.copyOf(checksums, 2 * blocks);
        }
        ends[blocks] = file.length();
        checksums[blocks++] = checksum;
    }

    List<Entry> read(int block) throws IOException {
        byte[] bytes = file.read(block == 0 ? 0 : ends[block - 1], ends[block]);
        if (checksum(bytes) != checksums[block]) {
            throw new IOException("block " + block + " of " + file.path() + " is not as it was written");
        }
        return PageFormat.entries(bytes);
    }

    AppendFile file() {
        return file;
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
