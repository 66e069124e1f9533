package io.smoibridge.service.tools.recover;

import io.smoibridge.service.ledger.AnsweredOffsets;
import java.util.BitSet;

/** The records of one request partition that still need their reply, as a recovery finds them. */
final class OpenRecords {
    /** A ledger page has room for this many ranges of answered offsets. */
    private static final int MOST_RANGES = 50_000;

    private final BitSet open = new BitSet();
    private final BitSet untold = new BitSet();
    private final AnsweredOffsets earlier;
    private final long from;
    private final long end;

    /** @param earlier counts below the range that is judged */
    OpenRecords(AnsweredOffsets earlier, long from, long end) {
        this.earlier = earlier.cutAt(from);
        this.from = from;
        this.end = end;
    }

    long from() {
        return from;
    }

    long end() {
        return end;
    }

    void set(long offset, boolean needsReply) {
        open.set(index(offset), needsReply);
    }

    /** Nothing tells whether it was answered. It counts as answered if a later record has a reply. */
    void untold(long offset) {
        untold.set(index(offset));
    }

    /** For a record that has a reply, in the order of the offsets. */
    void replied() {
        untold.clear();
    }

    AnsweredOffsets answered(RecoveryReport report) {
        open.or(untold);
        report.add(RecoveryReport.Count.WAITING, open.cardinality());
        AnsweredOffsets.Builder answered = new AnsweredOffsets.Builder();
        earlier.addFrom(0, answered);
        int size = index(Math.max(from, end));
        for (int first = open.nextClearBit(0), ranges = 0; first < size; ranges++) {
            int next = open.nextSetBit(first) < 0 ? size : open.nextSetBit(first);
            if (ranges < MOST_RANGES) {
                answered.add(from + first, from + next);
            } else {
                report.add(RecoveryReport.Count.ANSWERED_AGAIN, next - first);
            }
            first = open.nextClearBit(next);
        }
        return answered.build();
    }

    private int index(long offset) {
        return Math.toIntExact(offset - from);
    }
}
