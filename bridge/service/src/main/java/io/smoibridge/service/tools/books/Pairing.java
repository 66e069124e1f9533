package io.smoibridge.service.tools.books;

import io.smoibridge.schemas.DoubtState;
import io.smoibridge.schemas.WriteState;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Pairs the writes of one {@link LogLayout#groupOf group} with its rows. What the SMP has acknowledged takes its rows first, so a doubt
 * gets only a row that nothing surer explains.
 */
final class Pairing {
    /** @param differing empty if the row says all that the write sent, at a time that fits */
    record Pair(Write write, LogRow row, List<String> differing) {}

    static final String TIME = "time";

    final List<Pair> pairs = new ArrayList<>(1);
    final List<Write> unpaired;
    final Collection<LogRow> left;

    /** The rows that the acknowledged writes have left, for the doubts to be judged by. */
    final List<LogRow> unacknowledged;

    private final LogLayout layout;
    private final Timing timing;
    private final boolean identity;

    Pairing(String group, List<Write> writes, List<LogRow> rows, LogLayout layout, Timing timing) {
        this.layout = layout;
        this.timing = timing;
        this.identity = LogLayout.isIdentity(group);
        writes.sort(Comparator.comparing(Write::sentAt));
        rows.sort(Comparator.comparing(LogRow::time));
        this.unpaired = new ArrayList<>(writes);
        this.left = new LinkedHashSet<>(rows);
        pairExactly(Write::isAcknowledged, this::hasItsResult);
        this.unacknowledged = List.copyOf(left);
        if (!left.isEmpty() && !unpaired.isEmpty()) {
            pairExactly(write -> !write.isAcknowledged() && write.hasRun(), this::hasItsResult);
            pairExactly(
                    write -> write.state() == WriteState.UNKNOWN,
                    (write, row) -> layout.meaning(row) == DoubtState.APPLIED);
            pairExactly(write -> true, (write, row) -> true);
            pairLoosely(Write::hasRun);
            pairLoosely(write -> identity || write.state() == WriteState.UNKNOWN);
        }
    }

    /** Files that overlap hold a row twice, and the copy is no other write's. */
    Optional<Write> acknowledgedWithTheSame(LogRow row) {
        return pairs.stream()
                .filter(pair -> pair.write().isAcknowledged()
                        && pair.row().times().equals(row.times())
                        && pair.row().cells().equals(row.cells())
                        && pair.row().result().equals(row.result()))
                .map(Pair::write)
                .findFirst();
    }

    boolean hasItsResult(Write write, LogRow row) {
        return write.hasRun() == (layout.meaning(row) == DoubtState.APPLIED);
    }

    /** In the order of time, each write takes the first row in its reach. That leaves as few without one as any order could. */
    private void pairExactly(Predicate<Write> which, BiPredicate<Write, LogRow> fits) {
        Set<LogRow> current = new LinkedHashSet<>(left);
        unpaired.removeIf(write -> which.test(write) && take(write, current, fits));
    }

    private boolean take(Write write, Collection<LogRow> current, BiPredicate<Write, LogRow> fits) {
        Period reach = timing.reach(write);
        for (Iterator<LogRow> rows = current.iterator(); rows.hasNext(); ) {
            LogRow row = rows.next();
            if (row.time().isAfter(reach.to())) {
                return false;
            }
            if (!row.isIn(reach)) {
                // It is too early for the later writes too.
                rows.remove();
            } else if (fits.test(write, row) && layout.differences(row, write).isEmpty()) {
                rows.remove();
                left.remove(row);
                return pairs.add(new Pair(write, row, List.of()));
            }
        }
        return false;
    }

    /** With an identity, any row is the write's. Without, one of the same subscriber at about its time is. */
    private void pairLoosely(Predicate<Write> which) {
        unpaired.removeIf(write -> which.test(write)
                && left.stream()
                        .filter(row ->
                                identity || (row.isIn(timing.near(write)) && layout.meaning(row) == DoubtState.APPLIED))
                        .min(Comparator.comparing(row -> layout.meaning(row) != DoubtState.APPLIED))
                        .map(row -> left.remove(row) && pairs.add(new Pair(write, row, differing(write, row))))
                        .orElse(false));
    }

    private List<String> differing(Write write, LogRow row) {
        boolean inTime = write.isUnrecorded() || row.isIn(timing.reach(write));
        return Stream.concat(
                        layout.differences(row, write).stream(), Stream.of(TIME).filter(time -> !inTime))
                .toList();
    }
}
