package io.smoibridge.service.tools.books;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufInputStream;
import io.netty.buffer.ByteBufOutputStream;
import io.netty.buffer.Unpooled;
import io.smoibridge.service.tools.terminal.ToolException;
import java.io.BufferedOutputStream;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * Sorts more records than fit in memory. It holds 32 MB of them, and the rest in a temporary file that has no name, so not even a kill leaves
 * it behind. For one thread.
 */
final class ExternalSort implements AutoCloseable {
    interface Encoder {
        void writeTo(DataOutput out) throws IOException;
    }

    interface Visitor {
        void visit(long key, DataInput record) throws IOException;
    }

    private static final int INDEX_BITS = 19;
    private static final int RUN_RECORDS = 1 << INDEX_BITS;
    private static final int RUN_BYTES = 32 << 20;
    private static final int READ_BYTES = 128 << 10;

    /** Keys are from 0 to this. */
    static final long MAX_KEY = Long.MAX_VALUE >>> INDEX_BITS;

    /** Each run has a buffer while they are merged. */
    private static final int MOST_RUNS = 1_000;

    private final ByteBuf pending = Unpooled.buffer();
    private final DataOutput encoder = new ByteBufOutputStream(pending);
    private final List<Run> runs = new ArrayList<>();
    private long[] order = new long[1_024];
    private int[] starts = new int[order.length + 1];
    private int count;
    private @Nullable FileChannel file;

    void add(long key, Encoder record) {
        try {
            if (count == order.length) {
                order = Arrays.copyOf(order, 2 * count);
                starts = Arrays.copyOf(starts, 2 * count + 1);
            }
            record.writeTo(encoder);
            order[count] = key << INDEX_BITS | count;
            starts[++count] = pending.writerIndex();
            if (count == RUN_RECORDS || pending.writerIndex() >= RUN_BYTES) {
                spill();
            }
        } catch (IOException e) {
            throw failure(e);
        }
    }

    /** Once, in the order of the keys. */
    void forEach(Visitor visitor) {
        try {
            spill();
            PriorityQueue<Run> heads = new PriorityQueue<>(Comparator.comparingLong(run -> run.key));
            for (Run run : runs) {
                if (run.advance()) {
                    heads.add(run);
                }
            }
            for (Run run = heads.poll(); run != null; run = heads.poll()) {
                visitor.visit(run.key, run.in);
                if (run.advance()) {
                    heads.add(run);
                }
            }
        } catch (IOException e) {
            throw failure(e);
        }
    }

    @Override
    public void close() {
        try {
            if (file != null) {
                file.close();
            }
        } catch (IOException e) {
            throw failure(e);
        }
    }

    private void spill() throws IOException {
        if (runs.size() == MOST_RUNS) {
            throw new ToolException("There are over 32 GB of writes and rows to sort. Take a shorter period.");
        }
        if (file == null) {
            file = FileChannel.open(
                    Files.createTempFile("smoi-sort", null),
                    StandardOpenOption.READ,
                    StandardOpenOption.WRITE,
                    StandardOpenOption.DELETE_ON_CLOSE);
        }
        Arrays.sort(order, 0, count);
        long start = file.position();
        DataOutputStream out =
                new DataOutputStream(new BufferedOutputStream(Channels.newOutputStream(file), READ_BYTES));
        for (int i = 0; i < count; i++) {
            int index = (int) (order[i] & (RUN_RECORDS - 1));
            int length = starts[index + 1] - starts[index];
            out.writeLong(order[i] >>> INDEX_BITS);
            out.writeInt(length);
            pending.getBytes(starts[index], out, length);
        }
        out.flush();
        runs.add(new Run(file, start, file.position()));
        pending.clear();
        count = 0;
    }

    private static ToolException failure(IOException cause) {
        return new ToolException(
                "The temporary folder cannot be used: " + cause.getMessage()
                        + ". Name another with -Djava.io.tmpdir in JAVA_OPTS.",
                cause);
    }

    /** One sorted stretch of the file. */
    private static final class Run {
        private final FileChannel file;
        private final long end;
        private final ByteBuf buffer = Unpooled.buffer(0);
        private long position;
        private DataInput in = new ByteBufInputStream(Unpooled.EMPTY_BUFFER);
        private long key;

        Run(FileChannel file, long start, long end) {
            this.file = file;
            this.position = start;
            this.end = end;
        }

        boolean advance() throws IOException {
            if (!buffer.isReadable() && position == end) {
                return false;
            }
            require(Long.BYTES + Integer.BYTES);
            key = buffer.readLong();
            int length = buffer.readInt();
            require(length);
            in = new ByteBufInputStream(buffer.readSlice(length));
            return true;
        }

        private void require(int bytes) throws IOException {
            while (buffer.readableBytes() < bytes) {
                buffer.discardReadBytes();
                int read = buffer.writeBytes(file, position, (int) Math.min(READ_BYTES / 2, end - position));
                if (read <= 0) {
                    throw new EOFException("its file has been cut");
                }
                position += read;
            }
        }
    }
}
