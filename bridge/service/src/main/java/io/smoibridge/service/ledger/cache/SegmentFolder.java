package io.smoibridge.service.ledger.cache;

import io.smoibridge.service.ledger.CacheException;
import io.smoibridge.service.ledger.PartitionCache;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The files of one partition's segments. It loads them as far as they are whole and deletes the rest, so a crash or damage
 * leaves an earlier state with its own checkpoint, and Kafka supplies what came after.
 */
final class SegmentFolder {

    /** @param segments oldest first */
    record Loaded(List<Segment> segments, PartitionCache.Position position) {}

    private static final Logger LOG = LoggerFactory.getLogger(SegmentFolder.class);
    private static final Pattern FILE_NAME = Pattern.compile("(\\d{9})\\.(ids|outcomes)");
    private static final IdFile.Mark NOTHING = new IdFile.Mark(PartitionCache.Position.EMPTY, -1);

    /** A power cut spoils the end of a file, so a start checks this much of it. The rest is checked as it is read. */
    private static final int CHECKED_TAIL_BYTES = 1 << 20;

    private final Path folder;
    private final long seed;
    private final ChunkPool memory;
    private IdFile.Mark mark = NOTHING;

    SegmentFolder(Path folder, long seed, ChunkPool memory) {
        this.folder = folder;
        this.seed = seed;
        this.memory = memory;
    }

    /** Call it once, before any other method. */
    Loaded load() throws IOException {
        List<Integer> numbers = numbersOnDisk();
        List<Segment> whole = new ArrayList<>();
        boolean damaged = false;
        for (int i = 0; i < numbers.size() && !damaged; i++) {
            damaged = !loadInto(whole, numbers.get(i));
        }
        // Without the oldest segment that the mark counts on, ids from before the checkpoint would pass for new.
        if (!whole.isEmpty() && mark.oldestSegment() < whole.get(0).number()) {
            damaged = true;
            whole.forEach(this::release);
            whole.clear();
            mark = NOTHING;
        }
        if (damaged) {
            String extent = folder + " is whole only up to ledger offset "
                    + mark.position().checkpoint();
            LOG.warn("{}", CacheException.damage(extent).getMessage());
        }
        numbers.removeAll(whole.stream().map(Segment::number).toList());
        for (int number : numbers) {
            deleteFiles(number);
        }
        return new Loaded(whole, mark.position());
    }

    /** Returns false if the segment is not whole, though a first part of it may have been added. */
    private boolean loadInto(List<Segment> whole, int number) {
        Segment previous = whole.isEmpty() ? null : whole.get(whole.size() - 1);
        IdFile ids = idFile(number);
        try (IdFile.Reader reader = ids.read()) {
            IdFile.Header header = reader.header();
            if (header == null
                    || header.seed() != seed
                    || (previous != null
                            && (number != previous.number() + 1 || header.predecessor() != previous.lastChecksum()))) {
                return false;
            }
            reader.accept();
            Segment segment = new Segment(folder, number, ids, header, memory);
            whole.add(segment);
            AppendFile outcomes = segment.outcomeFile();
            long outcomeBytes = outcomes.lengthOnDisk();
            for (IdFile.Block block = reader.block();
                    block != null && isNextIn(outcomes, outcomeBytes, block);
                    block = reader.block()) {
                reader.accept();
                segment.accept(block);
                mark = block.mark();
            }
            return ids.file().length() == ids.file().lengthOnDisk();
        } catch (IOException e) {
            LOG.debug("Cannot read {}", ids.file().path(), e);
            return false;
        }
    }

    private static boolean isNextIn(AppendFile outcomes, long lengthOnDisk, IdFile.Block block) throws IOException {
        int end = outcomes.length() + block.bytes();
        return end <= lengthOnDisk
                && (block.bytes() == 0
                        || lengthOnDisk - end > CHECKED_TAIL_BYTES
                        || OutcomeFile.checksum(outcomes.read(outcomes.length(), end)) == block.checksum());
    }

    /** Its files are made when its first block is written. */
    Segment create(@Nullable Segment previous, int chunks) {
        int number = previous == null ? 0 : previous.number() + 1;
        IdFile.Header header = new IdFile.Header(seed, chunks, previous == null ? 0 : previous.lastChecksum());
        return new Segment(folder, number, idFile(number), header, memory);
    }

    void release(Segment segment) {
        memory.giveBack(segment.table().chunks());
    }

    void delete(Segment segment) throws IOException {
        release(segment);
        deleteFiles(segment.number());
    }

    private void deleteFiles(int number) throws IOException {
        Files.deleteIfExists(Segment.path(folder, number, Segment.IDS));
        Files.deleteIfExists(Segment.path(folder, number, Segment.OUTCOMES));
    }

    private IdFile idFile(int number) {
        return new IdFile(Segment.path(folder, number, Segment.IDS));
    }

    /** An outcome file that has no id file is what a crash left of a segment that was being made or deleted. */
    private List<Integer> numbersOnDisk() throws IOException {
        String[] names = folder.toFile().list();
        Set<Integer> seen = new TreeSet<>();
        for (String name : names == null ? new String[0] : names) {
            Matcher parts = FILE_NAME.matcher(name);
            if (parts.matches()) {
                seen.add(Integer.valueOf(parts.group(1)));
            }
        }
        List<Integer> numbers = new ArrayList<>();
        for (int number : seen) {
            if (Files.exists(Segment.path(folder, number, Segment.IDS))) {
                numbers.add(number);
            } else {
                deleteFiles(number);
            }
        }
        return numbers;
    }
}
