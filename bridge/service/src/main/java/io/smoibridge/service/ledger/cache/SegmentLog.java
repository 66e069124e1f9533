package io.smoibridge.service.ledger.cache;

import io.smoibridge.service.config.DedupWindow;
import io.smoibridge.service.ledger.Entry.Outcome;
import io.smoibridge.service.ledger.PartitionCache;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One partition's segments, of which the last is written. Nothing is ever rewritten: pruning deletes a whole segment, and
 * follows the ledger's floor, never the clock. Only {@link #mayContain} is safe without its cache's lock.
 */
final class SegmentLog {

    /** An id stays for the retention, and for at most this share of it longer. */
    private static final int SEGMENTS_IN_RETENTION = 4;

    /** 16 MB, for about as many ids as a segment's blocks can hold. */
    private static final int MOST_CHUNKS = 256;

    private static final int GROWTH = 4;

    /** How much of a ledger without outcomes a crash may leave to be read again. */
    private static final int MOST_UNMARKED_OFFSETS = 4_000;

    private final SegmentFolder folder;
    private final DedupWindow window;
    private final long segmentMillis;

    /** Oldest first, and never empty. */
    private volatile Segment[] segments;

    private PartitionCache.Position position;
    private long marked;

    SegmentLog(SegmentFolder folder, DedupWindow window) throws IOException {
        this.folder = folder;
        this.window = window;
        this.segmentMillis = window.retention().toMillis() / SEGMENTS_IN_RETENTION;
        SegmentFolder.Loaded loaded = folder.load();
        this.segments = loaded.segments().isEmpty()
                ? new Segment[] {folder.create(null, 1)}
                : loaded.segments().toArray(new Segment[0]);
        this.position = loaded.position();
        this.marked = position.checkpoint();
    }

    PartitionCache.Position position() {
        return position;
    }

    boolean mayContain(long hash) {
        Segment[] all = segments;
        // This loop has no branch that depends on a table, so the processor fetches from all of them at once.
        int homes = IdTable.EMPTY;
        for (Segment segment : all) {
            homes |= segment.table().homeSlot(hash);
        }
        for (int i = 0; homes != IdTable.EMPTY && i < all.length; i++) {
            if (all[i].mayContain(hash)) {
                return true;
            }
        }
        return false;
    }

    @Nullable
    Outcome find(String requestId, long hash) throws IOException {
        Segment[] all = segments;
        Outcome found = null;
        for (int i = all.length - 1; i >= 0 && found == null; i--) {
            found = all[i].find(requestId, hash);
        }
        return found;
    }

    void append(List<Outcome> outcomes, ToLongFunction<String> hash, PartitionCache.Position next) throws IOException {
        // A block that fills on the way lacks some of these outcomes, so it may not carry the checkpoint past them.
        position = new PartitionCache.Position(
                Math.min(position.checkpoint(), next.checkpoint()), next.lastPage(), next.floor());
        for (Outcome outcome : outcomes) {
            if (last().isFull() || last().spanUpTo(outcome.stamp().claimedAt()) > segmentMillis) {
                roll();
            }
            if (last().add(outcome, hash.applyAsLong(outcome.requestId()))) {
                write();
            }
        }
        last().index();
        position = next;
        if (next.checkpoint() - marked > MOST_UNMARKED_OFFSETS) {
            write();
        }
        prune(next.floor());
    }

    /** Deletes the segments whose writes can no longer be repeated. */
    private void prune(long floor) throws IOException {
        while (segments.length > 1 && window.outlived(segments[0].newestClaim(), floor)) {
            Segment oldest = segments[0];
            segments = Arrays.copyOfRange(segments, 1, segments.length);
            write();
            folder.delete(oldest);
        }
    }

    /** Writes what is still in memory, so that the next start need not read it from Kafka. */
    void write() throws IOException {
        last().write(new IdFile.Mark(position, segments[0].number()));
        marked = position.checkpoint();
    }

    void close() throws IOException {
        Stream.of(segments).forEach(folder::release);
        last().close();
    }

    /** A table that filled gets a larger successor. One that did not shows how many ids a segment's time brings. */
    private void roll() throws IOException {
        Segment full = last();
        write();
        full.close();
        IdTable table = full.table();
        int chunks = full.count() >= table.capacity()
                ? GROWTH * table.chunks().length
                : full.count() / 4 * 5 / IdTable.IDS_IN_A_CHUNK + 1;
        Segment[] more = Arrays.copyOf(segments, segments.length + 1);
        more[segments.length] = folder.create(full, Math.min(chunks, MOST_CHUNKS));
        segments = more;
    }

    private Segment last() {
        Segment[] all = segments;
        return all[all.length - 1];
    }
}
