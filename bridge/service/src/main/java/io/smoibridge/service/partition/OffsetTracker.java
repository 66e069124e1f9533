package io.smoibridge.service.partition;

import io.smoibridge.service.ledger.AnsweredOffsets;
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

        private Open(long offset) {
            this.offset = offset;
        }
    }

    private final AnsweredOffsets inherited;
    private final Open head = new Open(-1);
    private long position;
    private long lastAnswered = -1;
    private int size;

    /** @param inherited what earlier owners answered */
    public OffsetTracker(AnsweredOffsets inherited) {
        this.inherited = inherited;
        this.position = inherited.firstOpen();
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
        open.previous.next = open.next;
        open.next.previous = open.previous;
        // An answered link that kept its neighbours would drag them through the garbage collector's generations.
        open.previous = open;
        open.next = open;
        lastAnswered = Math.max(lastAnswered, open.offset);
        size--;
    }

    /** Notes that the consumer has passed all offsets below this one: markers and aborted records too. */
    public void advanceTo(long offset) {
        position = Math.max(position, offset);
    }

    public long position() {
        return position;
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
}
