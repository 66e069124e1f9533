package io.smoibridge.service.ledger.cache;

import io.smoibridge.service.ledger.PageRef;
import io.smoibridge.service.ledger.PartitionCache;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.FileInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * A segment's list of blocks and of the hashes of their ids, from which its table is filled at a start. It is a header and
 * then a record for each block. Each has a length and a checksum, and each checksum also covers the one before it, across
 * segments too. So whatever reads as whole is exactly what was written up to some moment.
 */
final class IdFile implements AutoCloseable {

    /**
     * @param seed of the ids' hashes, which also tells one ledger partition from another
     * @param chunks the size of the segment's table
     * @param predecessor the last checksum of the segment before
     */
    record Header(long seed, int chunks, int predecessor) {}

    /**
     * Where the cache stood once a block was written.
     *
     * @param oldestSegment the first that was not pruned, so that the loss of one shows
     */
    record Mark(PartitionCache.Position position, int oldestSegment) {}

    /** A block without ids takes no room in the outcome file, and only moves the mark. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Block(int bytes, int checksum, long newestClaim, Mark mark, long[] hashes) {}

    private static final int HEADER_BYTES = 16;
    private static final int BLOCK_BYTES = 56;
    private static final int HASH_BYTES = 6;
    private static final int FRAME_BYTES = 2 * Integer.BYTES;
    private static final int LONGEST_RECORD = 1 << 16;

    private final AppendFile file;
    private int checksum;

    IdFile(Path path) {
        this.file = new AppendFile(path);
    }

    /** Of the last record that was read or written. */
    int checksum() {
        return checksum;
    }

    void append(Header header, Block block) throws IOException {
        if (file.length() == 0) {
            append(frame(HEADER_BYTES)
                    .putLong(header.seed())
                    .putInt(header.chunks())
                    .putInt(header.predecessor()));
        }
        PartitionCache.Position position = block.mark().position();
        ByteBuffer record = frame(BLOCK_BYTES + HASH_BYTES * block.hashes().length)
                .putInt(block.bytes())
                .putInt(block.checksum())
                .putLong(block.newestClaim())
                .putLong(position.checkpoint())
                .putLong(position.lastPage().offset())
                .putLong(position.lastPage().writtenAt())
                .putInt(position.lastPage().checksum())
                .putLong(position.floor())
                .putInt(block.mark().oldestSegment());
        for (long hash : block.hashes()) {
            record.putInt((int) (hash >>> Short.SIZE)).putShort((short) hash);
        }
        append(record);
    }

    private static ByteBuffer frame(int bytes) {
        return ByteBuffer.allocate(bytes + FRAME_BYTES).putInt(bytes);
    }

    @SuppressWarnings("ByteBufferBackingArray") // It comes from frame().
    private void append(ByteBuffer record) throws IOException {
        int sum = chain(record.array(), Integer.BYTES, record.position() - Integer.BYTES);
        file.append(record.putInt(sum).array());
        checksum = sum;
    }

    private int chain(byte[] bytes, int from, int length) {
        CRC32C crc = new CRC32C();
        crc.update(ByteBuffer.allocate(Integer.BYTES).putInt(checksum).array());
        crc.update(bytes, from, length);
        return (int) crc.getValue();
    }

    /** Must come before any append. */
    Reader read() throws IOException {
        return new Reader();
    }

    AppendFile file() {
        return file;
    }

    @Override
    public void close() throws IOException {
        file.close();
    }

    /** Each method returns null where the file ends or is damaged. The file goes on after the last record that was accepted. */
    final class Reader implements AutoCloseable {

        private final DataInputStream in;
        private int unacceptedBytes;
        private int unacceptedChecksum;

        private Reader() throws IOException {
            in = new DataInputStream(
                    new BufferedInputStream(new FileInputStream(file.path().toFile()), LONGEST_RECORD));
        }

        @Nullable
        Header header() throws IOException {
            ByteBuffer record = next(HEADER_BYTES);
            return record == null ? null : new Header(record.getLong(), record.getInt(), record.getInt());
        }

        @Nullable
        Block block() throws IOException {
            ByteBuffer record = next(BLOCK_BYTES);
            if (record == null) {
                return null;
            }
            long[] hashes = new long[(record.remaining() - BLOCK_BYTES) / HASH_BYTES];
            Block block = new Block(
                    record.getInt(),
                    record.getInt(),
                    record.getLong(),
                    new Mark(position(record), record.getInt()),
                    hashes);
            for (int i = 0; i < hashes.length; i++) {
                hashes[i] = (long) record.getInt() << Short.SIZE | Short.toUnsignedLong(record.getShort());
            }
            return block;
        }

        private static PartitionCache.Position position(ByteBuffer record) {
            return new PartitionCache.Position(
                    record.getLong(),
                    new PageRef(record.getLong(), record.getLong(), record.getInt()),
                    record.getLong());
        }

        void accept() {
            file.accept(unacceptedBytes);
            checksum = unacceptedChecksum;
        }

        private @Nullable ByteBuffer next(int leastBytes) throws IOException {
            try {
                int length = in.readInt();
                if (length < leastBytes || length > LONGEST_RECORD) {
                    return null;
                }
                byte[] record = new byte[length];
                in.readFully(record);
                unacceptedBytes = length + FRAME_BYTES;
                unacceptedChecksum = in.readInt();
                return unacceptedChecksum == chain(record, 0, length) ? ByteBuffer.wrap(record) : null;
            } catch (EOFException e) {
                return null;
            }
        }

        @Override
        public void close() throws IOException {
            in.close();
        }
    }
}
