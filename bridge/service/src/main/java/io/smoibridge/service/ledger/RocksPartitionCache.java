package io.smoibridge.service.ledger;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.smoibridge.service.ledger.Entry.Outcome;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.Encoder;
import org.apache.kafka.common.Uuid;
import org.jspecify.annotations.Nullable;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.WriteBatch;
import org.rocksdb.WriteOptions;

/**
 * One ledger partition's share of the cache. Outcomes are filed in generations, so that pruning is one range deletion
 * and follows the ledger's floor, never the wall clock.
 *
 * <p>Once a write has failed, outcomes stay in memory, so that the bridge can drain and no look-up misses one. Nothing
 * more is written, since a later checkpoint would pass over them.
 */
final class RocksPartitionCache implements PartitionCache {

    private record Generation(int number, long openedAt, long newestClaim) {}

    private static final int CHECKPOINT = 0;
    private static final int PREFIX_BYTES = 16;

    /** Far more than a drain adds. Only a restore that has much to read gets here. */
    private static final int MOST_UNWRITTEN_BYTES = 32 << 20;

    private final RocksDB db;
    private final WriteOptions writeOptions;
    private final CacheFaults faults;
    private final long ledger;
    private final int partition;
    private final DedupWindow window;
    private final long generationMillis;
    private final Map<String, Outcome> unwritten = new ConcurrentHashMap<>();
    private long unwrittenBytes;
    private @Nullable CacheException writeFault;

    /** Oldest first. */
    private volatile List<Generation> generations = List.of();

    RocksPartitionCache(
            RocksDB db,
            WriteOptions writeOptions,
            CacheFaults faults,
            Uuid ledgerId,
            int partition,
            DedupWindow window) {
        this.db = db;
        this.writeOptions = writeOptions;
        this.faults = faults;
        this.ledger = ledgerId.getMostSignificantBits() ^ ledgerId.getLeastSignificantBits();
        this.partition = partition;
        this.window = window;
        this.generationMillis = window.retention().toMillis();
    }

    @Override
    public long load() {
        byte[] stored = get(key(CHECKPOINT, ""));
        if (stored == null) {
            return 0;
        }
        return AvroBinary.read(stored, in -> {
            List<Generation> found = new ArrayList<>();
            for (int left = in.readInt(); left > 0; left--) {
                found.add(new Generation(in.readInt(), in.readLong(), in.readLong()));
            }
            generations = found;
            return in.readLong();
        });
    }

    @Override
    public @Nullable Outcome find(String requestId) {
        Outcome held = unwritten.get(requestId);
        if (held != null) {
            return held;
        }
        List<Generation> known = generations;
        for (int i = known.size() - 1; i >= 0; i--) {
            byte[] stored = get(key(known.get(i).number(), requestId));
            if (stored != null) {
                return AvroBinary.read(stored, in -> readOutcome(in, requestId));
            }
        }
        return null;
    }

    @Override
    public void store(List<Entry> entries, long checkpoint, @Nullable Progress progress) {
        if (writeFault == null) {
            try {
                // A compaction that lacks room fails no write. Files would pile up until writes block for good.
                boolean compactionFailed = db.getLongProperty("rocksdb.background-errors") > 0;
                write(entries, checkpoint, progress);
                writeFault = compactionFailed ? faults.compactionFailed() : null;
            } catch (RocksDBException e) {
                writeFault = faults.writeFailed(e);
            }
        }
        if (writeFault != null) {
            hold(entries, writeFault);
        }
    }

    private void hold(List<Entry> entries, CacheException fault) {
        for (Entry entry : entries) {
            if (entry instanceof Outcome outcome) {
                unwritten.put(outcome.requestId(), outcome);
                unwrittenBytes += PageFormat.sizeAtMost(outcome);
            }
        }
        if (unwrittenBytes > MOST_UNWRITTEN_BYTES) {
            throw fault;
        }
    }

    private void write(List<Entry> entries, long checkpoint, @Nullable Progress progress) throws RocksDBException {
        List<Generation> updated = new ArrayList<>(generations);
        try (WriteBatch batch = new WriteBatch()) {
            for (Entry entry : entries) {
                if (entry instanceof Outcome outcome) {
                    batch.put(
                            key(generationFor(outcome.stamp().claimedAt(), updated), outcome.requestId()),
                            AvroBinary.write(out -> writeOutcome(out, outcome)));
                }
            }
            while (progress != null
                    && updated.size() > 1
                    && window.outlived(updated.get(0).newestClaim(), progress.floor())) {
                int number = updated.remove(0).number();
                batch.deleteRange(key(number, ""), key(number + 1, ""));
            }
            batch.put(key(CHECKPOINT, ""), encode(updated, checkpoint));
            db.write(writeOptions, batch);
        }
        generations = updated;
    }

    /** As in a page of format 1, followed by the origin if the write was forwarded. */
    private static void writeOutcome(Encoder out, Outcome outcome) throws IOException {
        PageFormat1.writeOutcome(out, outcome);
        if (outcome.stamp().origin() != Stamp.HERE) {
            out.writeInt(outcome.stamp().origin());
        }
    }

    private static Outcome readOutcome(BinaryDecoder in, String requestId) throws IOException {
        Outcome outcome = PageFormat1.readOutcome(in, requestId);
        return in.isEnd() ? outcome : new Outcome(requestId, outcome.stamp().withOrigin(in.readInt()), outcome.reply());
    }

    private int generationFor(long claimedAt, List<Generation> all) {
        int last = all.size() - 1;
        if (last < 0 || claimedAt - all.get(last).openedAt() > generationMillis) {
            all.add(new Generation(last < 0 ? CHECKPOINT + 1 : all.get(last).number() + 1, claimedAt, claimedAt));
            last++;
        } else if (claimedAt > all.get(last).newestClaim()) {
            all.set(last, new Generation(all.get(last).number(), all.get(last).openedAt(), claimedAt));
        }
        return all.get(last).number();
    }

    private static byte[] encode(List<Generation> generations, long checkpoint) {
        return AvroBinary.write(out -> {
            out.writeInt(generations.size());
            for (Generation generation : generations) {
                out.writeInt(generation.number());
                out.writeLong(generation.openedAt());
                out.writeLong(generation.newestClaim());
            }
            out.writeLong(checkpoint);
        });
    }

    private byte[] key(int generation, String requestId) {
        byte[] id = requestId.getBytes(UTF_8);
        return ByteBuffer.allocate(PREFIX_BYTES + id.length)
                .putLong(ledger)
                .putInt(partition)
                .putInt(generation)
                .put(id)
                .array();
    }

    private byte @Nullable [] get(byte[] key) {
        try {
            // Nearly every key is absent, and get() learns that by way of a C++ exception.
            return db.keyMayExist(key, null) ? db.get(key) : null;
        } catch (RocksDBException e) {
            throw faults.readFailed(e);
        }
    }
}
