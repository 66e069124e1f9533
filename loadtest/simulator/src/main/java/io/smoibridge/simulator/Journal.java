package io.smoibridge.simulator;

import io.smoibridge.codec.frame.Frame;
import io.smoibridge.simulator.prepaid.Outcome;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/**
 * Every command but logins and logouts, in the order of execution. Entries are packed into pages, at about 50 bytes
 * and their comment each, up to 1 GB. The event loop writes; any thread may read, also after the simulator has closed.
 */
public final class Journal implements Iterable<JournalEntry> {
    public enum Mode {
        FULL,
        /** Keeps no entries, only how many there were. */
        COUNTS
    }

    private static final int PAGE_BYTES = 1 << 20;
    private static final int MAX_PAGES = 1_024;
    // The texts of an entry come from one frame, and UTF-8 takes at most three bytes for each of its bytes.
    private static final int MAX_ENTRY_BYTES = 3 * 65_536 + 64;

    private final List<ByteBuffer> pages = new ArrayList<>();
    private final List<String> names = new ArrayList<>();
    private final Map<String, Integer> nameIds = new HashMap<>();
    private final Set<Long> changedLater = new HashSet<>();
    private boolean keeping;
    private long size;
    private long changes;

    Journal(Mode mode) {
        keeping = mode == Mode.FULL;
    }

    public synchronized long size() {
        return size;
    }

    /** How many of the entries changed something. */
    public synchronized long changes() {
        return changes;
    }

    public List<JournalEntry> entries() {
        return stream().toList();
    }

    public Stream<JournalEntry> stream() {
        return StreamSupport.stream(spliterator(), false);
    }

    /**
     * Goes over the entries made so far.
     *
     * @throws IllegalStateException if not all were kept, since an audit of a part would mislead
     */
    @Override
    public synchronized Iterator<JournalEntry> iterator() {
        if (!keeping) {
            throw new IllegalStateException("the journal holds counts alone: its mode is COUNTS, or it passed 1 GB");
        }
        Iterator<ByteBuffer> written =
                pages.stream().map(page -> page.duplicate().flip()).toList().iterator();
        long end = size;
        return new Iterator<>() {
            private ByteBuffer page = ByteBuffer.allocate(0);
            private long sequence;

            @Override
            public boolean hasNext() {
                return sequence < end;
            }

            @Override
            public JournalEntry next() {
                if (!page.hasRemaining()) {
                    page = written.next();
                }
                return read(sequence++, page);
            }
        };
    }

    /** Returns the entry's sequence number. */
    synchronized long add(Received command, Outcome outcome, int connection, Frame frame) {
        ByteBuffer page = keeping ? pageWithRoom() : null;
        if (page != null) {
            page.putInt(idOf(command.name()));
            putText(page, command.msisdn());
            putText(page, command.comment());
            page.putLong(outcome.amount()).putInt(outcome.retn()).putLong(outcome.balance());
            page.put((byte) (outcome.changed() ? 1 : 0));
            page.putInt(connection).putInt(frame.sessionId()).putInt(idOf(frame.terminal()));
        }
        changes += outcome.changed() ? 1 : 0;
        return size++;
    }

    /** For a batch whose first part changed nothing. */
    synchronized void markChanged(long sequence) {
        changes++;
        if (keeping) {
            changedLater.add(sequence);
        }
    }

    private synchronized JournalEntry read(long sequence, ByteBuffer page) {
        return new JournalEntry(
                sequence,
                names.get(page.getInt()),
                getText(page),
                getText(page),
                page.getLong(),
                page.getInt(),
                page.getLong(),
                page.get() == 1 || changedLater.contains(sequence),
                page.getInt(),
                page.getInt(),
                names.get(page.getInt()));
    }

    private @Nullable ByteBuffer pageWithRoom() {
        if (pages.isEmpty() || pages.get(pages.size() - 1).remaining() < MAX_ENTRY_BYTES) {
            if (pages.size() == MAX_PAGES) {
                keeping = false;
                pages.clear();
                return null;
            }
            pages.add(ByteBuffer.allocate(PAGE_BYTES));
        }
        return pages.get(pages.size() - 1);
    }

    private int idOf(String name) {
        Integer id = nameIds.get(name);
        if (id == null) {
            id = names.size();
            names.add(name);
            nameIds.put(name, id);
        }
        return id;
    }

    private static void putText(ByteBuffer page, @Nullable String text) {
        if (text == null) {
            page.putInt(-1);
        } else {
            byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
            page.putInt(bytes.length).put(bytes);
        }
    }

    private static @Nullable String getText(ByteBuffer page) {
        int length = page.getInt();
        if (length < 0) {
            return null;
        }
        byte[] bytes = new byte[length];
        page.get(bytes);
        return new String(bytes, StandardCharsets.UTF_8);
    }
}
