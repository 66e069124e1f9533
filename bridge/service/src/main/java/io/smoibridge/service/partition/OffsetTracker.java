package io.smoibridge.service.partition;

import io.smoibridge.service.ledger.AnsweredOffsets;
import io.smoibridge.service.ledger.ReadMark;
import org.jspecify.annotations.Nullable;

/**
 * Knows which offsets of a partition still wait for their answer. It holds those alone, so its size does not depend on
 * how far other keys run ahead of a slow one. Gaps in the offsets count as answered. Owned by the pipeline thread.
 */
public final class OffsetTracker {

    /** An offset that waits; a link in a list that is in offset order. */
    public static final class Open {
        private final long offset;
        private Open previous = this;
        private Open next = this;
        private boolean held;

        private Open(long offset) {
            this.offset = offset;
        }
    }

    private final Open head = new Open(-1);
    private AnsweredOffsets inherited;
    private ReadMark mark;
    private long position;
    private long lastAnswered = -1;
    private int size;

    /** Takes over what earlier owners answered and read. */
    public OffsetTracker(AnsweredOffsets inherited, ReadMark mark) {
        this.inherited = inherited;
        this.mark = mark;
        this.position = inherited.firstOpen();
    }

    /**
     * Call it before {@link #open}. If Kafka has cut the log back and given this record the offset of an earlier one, all
     * that is known from that offset on is forgotten. Returns how many offsets were lost so, which is nearly always 0.
     */
    long rewindIfRewritten(long offset, int leaderEpoch) {
        if (!mark.isRewrittenBy(offset, leaderEpoch)) {
            return 0;
        }
        long lost = mark.offset() - offset;
        while (head.previous.offset >= offset) {
            unlink(head.previous);
        }
        inherited = inherited.cutAt(offset);
        position = Math.min(position, offset);
        lastAnswered = Math.min(lastAnswered, offset - 1);
        mark = new ReadMark(offset, leaderEpoch);
        return lost;
    }

    /** Notes a polled record. Returns null if it was seen or answered before. */
    public @Nullable Open open(long offset) {
        if (offset < position) {
            return null;
        }
        position = offset + 1;
        if (inherited.contains(offset)) {
            return null;
        }
        Open open = new Open(offset);
        open.previous = head.previous;
        open.next = head;
        head.previous.next = open;
        head.previous = open;
        size++;
        return open;
    }

    public void answer(Open open) {
        // One that a rewind has dropped is still served, but its offset belongs to another record now.
        if (open.next != open) {
            unlink(open);
            lastAnswered = Math.max(lastAnswered, open.offset);
        }
    }

    /** A record that is held back counts as {@link #passed}, though not as answered. */
    void setHeld(Open open, boolean held) {
        open.held = held;
    }

    /** Every record below this offset is answered or held back. */
    public long passed() {
        Open open = head.next;
        while (open.held) {
            open = open.next;
        }
        return open == head ? position : open.offset;
    }

    /** Notes that the consumer has passed all offsets below this one: markers and aborted records too. */
    public void advanceTo(long offset, int leaderEpoch) {
        position = Math.max(position, offset);
        if (offset > mark.offset()) {
            mark = new ReadMark(offset, leaderEpoch);
        }
    }

    /** The offsets below this one that nobody has read or answered. */
    long unreadBelow(long offset) {
        return inherited.countOpen(position, offset);
    }

    /** The lowest offset that is not known to be answered. */
    long firstOpen() {
        return size == 0 ? position : head.next.offset;
    }

    public long position() {
        return position;
    }

    public ReadMark readMark() {
        return mark;
    }

    public int size() {
        return size;
    }

    public AnsweredOffsets snapshot() {
        AnsweredOffsets.Builder answered = new AnsweredOffsets.Builder();
        long from = 0;
        Open open = head.next;
        for (; open != head && open.offset < lastAnswered; open = open.next) {
            answered.add(from, open.offset);
            from = open.offset + 1;
        }
        // The rest still wait, and are most of the list. Any gaps among them will be passed again.
        long end = open == head ? position : open.offset;
        answered.add(from, end);
        inherited.addFrom(end, answered);
        return answered.build();
    }

    private void unlink(Open open) {
        open.previous.next = open.next;
        open.next.previous = open.previous;
        // An answered link that kept its neighbours would drag them through the garbage collector's generations.
        open.previous = open;
        open.next = open;
        size--;
    }
}
