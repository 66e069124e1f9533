package io.smoibridge.service.tools.recover;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** What the recovery of one route has found, and has done or would do. */
public final class RecoveryReport {

    public enum Count {
        /** Writes whose outcome the ledger has. */
        KNOWN,

        /** Writes that the ledger lacks and that may have run. */
        DOUBTED,

        /** Those of them whose reply gives an outcome. */
        DOUBTED_WITH_REPLY,

        /** Writes that the ledger lacks, and that take the outcome in their reply. */
        TAKEN_FROM_REPLY,

        /** Writes that ended UNKNOWN, and whose doubt is not on its topic. */
        DOUBT_MISSING,

        /** Request records that have no reply, and will get one. */
        WAITING,

        /** Those of them that the ledger or the group has as answered. */
        REPLY_LOST,

        /** Request records that have a reply, though neither the ledger nor the group says so. */
        REPLY_UNRECORDED,

        /** Offsets whose records will get a second reply, since a ledger page has no room to list them as answered. */
        ANSWERED_AGAIN
    }

    private final Map<Count, Long> counts = new EnumMap<>(Count.class);
    private final List<String> flaws = new ArrayList<>();
    private long requestsSince;

    /** Each is a sentence without its full stop. */
    public List<String> flaws() {
        return flaws;
    }

    public long get(Count count) {
        return counts.getOrDefault(count, 0L);
    }

    /** From when the request topic is whole, in epoch milliseconds; 0 if it has every request that can still be retried. */
    public long requestsSince() {
        return requestsSince;
    }

    /** Whether anything is to be done. */
    public boolean isNeeded() {
        return !flaws.isEmpty()
                || Stream.of(
                                Count.DOUBTED,
                                Count.TAKEN_FROM_REPLY,
                                Count.DOUBT_MISSING,
                                Count.REPLY_LOST,
                                Count.REPLY_UNRECORDED)
                        .anyMatch(counts::containsKey);
    }

    void add(Count count, long more) {
        if (more > 0) {
            counts.merge(count, more, Long::sum);
        }
    }

    void requestsSince(long millis) {
        requestsSince = Math.max(requestsSince, millis);
    }
}
