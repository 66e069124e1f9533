package io.smoibridge.service.ledger.cache;

import io.smoibridge.service.ledger.Entry;
import io.smoibridge.service.ledger.Entry.Outcome;
import io.smoibridge.service.ledger.PageBuilder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A stretch of one partition's outcomes that is pruned as one: their blocks on disk, the block that is filling, and the table
 * that finds an id's block. Only {@link #mayContain} is safe without its cache's lock.
 */
final class Segment implements AutoCloseable {

    static final String IDS = ".ids";
    static final String OUTCOMES = ".outcomes";

    /** Enough to compress well, and few enough that reading a block for one retry is cheap. */
    private static final int IDS_IN_A_BLOCK = 64;

    private static final int FULL_BLOCK_BYTES = 64 * 1024;
    private static final int FULL_FILE_BYTES = 1 << 30;

    private final int number;
    private final IdFile.Header header;
    private final IdTable table;
    private final IdFile ids;
    private final OutcomeFile outcomes;
    private final List<Outcome> filling = new ArrayList<>(IDS_IN_A_BLOCK);
    private final long[] fillingHashes = new long[IDS_IN_A_BLOCK];
    private final PageBuilder encoded = new PageBuilder(true);
    private int indexed;
    private int count;
    private long firstClaim;
    private long newestClaim;

    Segment(Path folder, int number, IdFile ids, IdFile.Header header, ChunkPool memory) {
        this.number = number;
        this.header = header;
        this.table = new IdTable(memory.take(header.chunks()));
        this.ids = ids;
        this.outcomes = new OutcomeFile(path(folder, number, OUTCOMES));
    }

    static Path path(Path folder, int number, String suffix) {
        return folder.resolve(String.format(Locale.ROOT, "%09d%s", number, suffix));
    }

    boolean mayContain(long hash) {
        return table.lastBlockBefore(IdTable.MOST_BLOCKS, hash) != IdTable.NONE;
    }

    /** The newest outcome with that id. */
    @Nullable
    Outcome find(String requestId, long hash) throws IOException {
        int block = table.lastBlockBefore(IdTable.MOST_BLOCKS, hash);
        for (; block != IdTable.NONE; block = table.lastBlockBefore(block, hash)) {
            List<? extends Entry> entries = block == outcomes.blocks() ? filling : outcomes.read(block);
            for (int i = entries.size() - 1; i >= 0; i--) {
                if (entries.get(i) instanceof Outcome outcome
                        && outcome.requestId().equals(requestId)) {
                    return outcome;
                }
            }
        }
        return null;
    }

    /**
     * Returns whether the block is full, and must be written before the next outcome is added. The outcome is found only after
     * {@link #index} or {@link #write}.
     */
    boolean add(Outcome outcome, long hash) {
        claimed(outcome.stamp().claimedAt());
        count++;
        fillingHashes[filling.size()] = hash;
        filling.add(outcome);
        encoded.add(outcome);
        return filling.size() == IDS_IN_A_BLOCK || encoded.size() >= FULL_BLOCK_BYTES;
    }

    /** Enters the outcomes that were added in the table, which is several times as fast for many at once. */
    void index() {
        table.addAll(fillingHashes, indexed, filling.size(), outcomes.blocks());
        indexed = filling.size();
    }

    /** Writes the block that is filling, however little it holds. */
    void write(IdFile.Mark mark) throws IOException {
        index();
        byte[] block = filling.isEmpty() ? new byte[0] : encoded.pack();
        int checksum = OutcomeFile.checksum(block);
        if (!filling.isEmpty()) {
            outcomes.append(block, checksum);
        }
        long[] hashes = Arrays.copyOf(fillingHashes, filling.size());
        ids.append(header, new IdFile.Block(block.length, checksum, newestClaim, mark, hashes));
        filling.clear();
        indexed = 0;
    }

    /** Takes in the next block that an earlier process wrote. */
    void accept(IdFile.Block block) {
        if (block.hashes().length > 0) {
            claimed(block.newestClaim());
            count += block.hashes().length;
            table.addAll(block.hashes(), 0, block.hashes().length, outcomes.blocks());
            outcomes.accept(block.bytes(), block.checksum());
        }
    }

    private void claimed(long at) {
        firstClaim = count == 0 ? at : firstClaim;
        newestClaim = Math.max(newestClaim, at);
    }

    boolean isFull() {
        return count >= table.capacity()
                || outcomes.blocks() == IdTable.MOST_BLOCKS
                || outcomes.file().length() >= FULL_FILE_BYTES;
    }

    /** How long after its first claim that time is. */
    long spanUpTo(long claimedAt) {
        return count == 0 ? 0 : claimedAt - firstClaim;
    }

    long newestClaim() {
        return newestClaim;
    }

    /** Of its outcomes. */
    int count() {
        return count;
    }

    int number() {
        return number;
    }

    IdTable table() {
        return table;
    }

    AppendFile outcomeFile() {
        return outcomes.file();
    }

    int lastChecksum() {
        return ids.checksum();
    }

    /** Closes its files. It can still be read. */
    @Override
    public void close() throws IOException {
        try (ids) {
            outcomes.close();
        }
    }
}
