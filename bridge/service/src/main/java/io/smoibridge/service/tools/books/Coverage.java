package io.smoibridge.service.tools.books;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Whether an export bears out the period for which it was declared complete. It hears of each write that is known to have run. */
final class Coverage {
    private static final int MOST_AT_THE_EDGES = 100_000;

    private final Timing timing;

    /** Their rows may lie just outside the period. How far rows lie from their writes is known only at the end. */
    private final List<Write> atTheEdges = new ArrayList<>();

    private long earliest = Long.MAX_VALUE;
    private long latest = Long.MIN_VALUE;
    private long shown;
    private long displaced;
    private @Nullable Write unshown;

    Coverage(Timing timing) {
        this.timing = timing;
    }

    void shown(Write write, LogRow row) {
        shown++;
        long offset = row.time().toEpochMilli() - write.sentAt().toEpochMilli();
        if (Math.abs(offset) <= timing.tolerance().toMillis()) {
            earliest = Math.min(earliest, offset);
            latest = Math.max(latest, offset);
        }
    }

    /** A write has no row at its time, and there is one with its values at another. */
    void displaced() {
        displaced++;
    }

    /** Whether the rows' times are so far out that they tie no row to a write. */
    boolean isShifted() {
        return displaced > 0 && displaced >= shown;
    }

    /** It has a row, which is not as the layout says. */
    void misread(Write write) {
        unshown = unshown == null ? write : unshown;
    }

    /** Returns whether the write is missing for sure. Otherwise it is not of the period, or {@link #missingAtTheEdges} will tell. */
    boolean notShown(Write write, Period period) {
        if (!period.contains(write.sentAt())) {
            return false;
        }
        if (!period.contains(timing.near(write)) && atTheEdges.size() < MOST_AT_THE_EDGES) {
            atTheEdges.add(write);
            return false;
        }
        misread(write);
        return true;
    }

    /** Those whose rows would lie within the period if they were as far from their writes as any other's. A log may drop parts of a second. */
    List<Write> missingAtTheEdges(Period period) {
        List<Write> missing = atTheEdges.stream()
                .filter(write -> earliest > latest
                        || period.contains(new Period(
                                        write.sentAt().plusMillis(earliest),
                                        write.sentAt().plusMillis(latest))
                                .widened(Duration.ofSeconds(1))))
                .toList();
        missing.forEach(this::misread);
        return missing;
    }

    int atTheEdges() {
        return atTheEdges.size();
    }

    /** See {@link Evidence#blindness}. */
    Optional<String> blindness() {
        if (unshown != null) {
            return Optional.of("No row fits, but none fits " + unshown.requestId()
                    + " either, which succeeded. The export is not complete, or is being misread.");
        }
        return shown > 0
                ? Optional.empty()
                : Optional.of("No row fits, but none fits any other write either. Check the columns and the zone.");
    }
}
