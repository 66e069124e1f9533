package io.smoibridge.service.tools.books;

import static java.util.Objects.requireNonNullElse;

import io.smoibridge.codec.text.Printable;
import io.smoibridge.schemas.DoubtState;
import io.smoibridge.schemas.WriteState;
import io.smoibridge.service.doubts.Finding;
import io.smoibridge.service.doubts.Judge;
import io.smoibridge.service.journal.Basis;
import io.smoibridge.service.tools.terminal.ToolException;
import java.io.DataInput;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Holds one command's writes against an export, in both directions, and judges its open doubts. Writes and rows are sorted on disk by their
 * {@link LogLayout#groupOf group}, so memory holds only the doubts and one group. Give it all rows and writes, and then {@link #finish} it.
 */
final class Reconciliation implements LogFiles.Reader, AutoCloseable {
    private static final int LARGEST_GROUP = 200_000;

    private static final int ROWS_COMPARED = 100;

    private final ExternalSort sorted = new ExternalSort();
    private final LogLayout layout;
    private final Timing timing;
    private final Coverage coverage;
    private final List<ExportEvidence> doubts;
    private final Map<String, List<ExportEvidence>> doubtsByGroup;
    private final Map<String, List<ExportEvidence>> doubtsBySubscriber;

    /** By the time of their sends, without those that some row is already known to leave open. */
    private final NavigableMap<Instant, List<ExportEvidence>> unsuspected;

    private Period period = new Period(Instant.EPOCH, Instant.EPOCH);
    private Consumer<Difference> differences = difference -> {};
    private int outside;

    Reconciliation(LogLayout layout, Timing timing, UnrecordedRules unrecorded, List<Write> openDoubts) {
        this.layout = layout;
        this.timing = timing;
        this.coverage = new Coverage(timing);
        this.doubts = openDoubts.stream()
                .map(doubt -> new ExportEvidence(doubt, layout, timing, unrecorded, coverage))
                .toList();
        this.doubtsByGroup = doubts.stream().collect(Collectors.groupingBy(each -> each.group));
        this.doubtsBySubscriber = doubts.stream()
                .collect(Collectors.groupingBy(
                        each -> LogLayout.tail(requireNonNullElse(each.doubt.value(LogLayout.SUBSCRIBER), ""))));
        this.unsuspected = doubts.stream()
                .collect(Collectors.groupingBy(
                        each -> each.doubt.sentAt(), TreeMap::new, Collectors.toCollection(ArrayList::new)));
    }

    @Override
    public void add(LogRow row) {
        add(layout.groupOf(row), false, row::writeTo);
    }

    /** The column that {@code where} goes by may be what is wrong with it. */
    @Override
    public void leftOut(LogRow row) {
        String group = layout.groupOf(row);
        for (ExportEvidence doubt : doubtsByGroup.getOrDefault(group, List.of())) {
            if (LogLayout.isIdentity(group)
                    || (row.isIn(timing.reach(doubt.doubt)) && layout.resembles(row, doubt.doubt))) {
                doubt.suspect(row.place() + " could be this write, but where leaves it out.");
            }
        }
    }

    @Override
    public void damaged(String why) {
        doubts.forEach(doubt -> doubt.suspect(why));
    }

    /** A write of any command, the doubts' own included. */
    void add(Write write) {
        boolean own = write.command().equals(layout.command()) && write.simple();
        String group = layout.groupOf(write);
        if (own) {
            add(group, true, write::writeTo);
        }
        if (!doubts.isEmpty() && (write.hasRun() || !write.isAcknowledged())) {
            rivalled(write, own ? group : null).forEach(doubt -> doubt.rival(write));
        }
    }

    /** The doubts outside the write's own group whose rows it could have made. A retry under a new id may carry the old one in its comment. */
    private Stream<ExportEvidence> rivalled(Write write, @Nullable String ownGroup) {
        boolean anySubscriber = layout.unique() == null
                && ownGroup == null
                && !(layout.fields().contains(LogLayout.SUBSCRIBER) && write.toldSmp(LogLayout.SUBSCRIBER));
        if (!write.simple() || anySubscriber) {
            return doubts.stream().filter(doubt -> !doubt.doubt.name().equals(write.name()));
        }
        Stream<String> carried = Write.REQUEST_ID.equals(layout.unique())
                ? write.params().values().stream().map(layout::groupOfUnique)
                : Stream.empty();
        return Stream.concat(Stream.ofNullable(ownGroup == null ? layout.groupOf(write) : null), carried)
                .filter(group -> !group.equals(ownGroup))
                .flatMap(group -> doubtsByGroup.getOrDefault(group, List.of()).stream());
    }

    private void add(String group, boolean isWrite, ExternalSort.Encoder record) {
        long hash = 0;
        for (int i = 0; i < group.length(); i++) {
            hash = (hash + group.charAt(i)) * 0x9E3779B97F4A7C15L;
            hash ^= hash >>> 29;
        }
        sorted.add(hash & ExternalSort.MAX_KEY, out -> {
            out.writeUTF(group);
            out.writeBoolean(isWrite);
            record.writeTo(out);
        });
    }

    /**
     * Returns the finding for each open doubt.
     *
     * @param checked the period whose differences count
     * @param ledgerSince the time since which the ledgers have every write
     * @param progress hears of each write and row
     */
    Map<Write, Finding> finish(Period checked, Instant ledgerSince, Consumer<Difference> listener, Runnable progress) {
        period = checked;
        differences = listener;
        Map<String, Group> groups = new HashMap<>();
        long[] current = {-1};
        sorted.forEach((key, in) -> {
            if (key != current[0]) {
                current[0] = key;
                groups.forEach(this::compare);
                groups.clear();
            }
            groups.computeIfAbsent(in.readUTF(), first -> new Group(new ArrayList<>(1), new ArrayList<>(1)))
                    .read(in);
            progress.run();
        });
        groups.forEach(this::compare);
        List<Write> missing = coverage.missingAtTheEdges(period);
        missing.forEach(this::reportMissing);
        outside = coverage.atTheEdges() - missing.size();
        Map<Write, Finding> findings = new LinkedHashMap<>();
        doubts.forEach(each -> findings.put(
                each.doubt, each.obstacle(ledgerSince).map(Finding::open).orElseGet(() -> Judge.judge(each))));
        return findings;
    }

    /** How many writes have no row, and are so near an end of the period that it may lie outside. */
    int uncheckedAtTheEdges() {
        return outside;
    }

    private record Group(List<Write> writes, List<LogRow> rows) {
        void read(DataInput in) throws IOException {
            if (in.readBoolean()) {
                writes.add(Write.readFrom(in));
            } else {
                rows.add(LogRow.readFrom(in));
            }
            if (writes.size() + rows.size() > LARGEST_GROUP) {
                throw new ToolException(
                        "Over " + LARGEST_GROUP
                                + " writes and rows share one subscriber or id. Check the matched columns, or take a shorter period.");
            }
        }
    }

    private void compare(String name, Group group) {
        Pairing pairing = new Pairing(name, group.writes(), group.rows(), layout, timing);
        doubtsByGroup.getOrDefault(name, List.of()).forEach(doubt -> doubt.weigh(group.writes(), pairing));
        pairing.pairs.forEach(pair -> check(pair, pairing, LogLayout.isIdentity(name)));
        if (!LogLayout.isIdentity(name)) {
            pairing.unpaired.stream()
                    .filter(write -> write.isAcknowledged() && write.hasRun() && period.contains(write.sentAt()))
                    .filter(write -> group.rows().stream()
                            .limit(ROWS_COMPARED)
                            .anyMatch(row -> layout.differences(row, write).isEmpty()))
                    .forEach(write -> coverage.displaced());
        }
        for (Write write : pairing.unpaired) {
            boolean missing = write.isAcknowledged()
                    ? write.hasRun() && coverage.notShown(write, period)
                    : write.hasRun() && period.contains(timing.reach(write)) && !write.isUnrecorded();
            if (missing) {
                reportMissing(write);
            }
        }
        for (LogRow row : pairing.left) {
            // A token of its own shows that it is another write's.
            if (!LogLayout.isToken(name) && layout.meaning(row) != DoubtState.NOT_APPLIED) {
                weighStray(row, name);
            }
            if (layout.meaning(row) == DoubtState.APPLIED) {
                reportStray(row, name, pairing);
            } else if (layout.meaning(row) == DoubtState.OPEN && row.isIn(period)) {
                reportUnclear(null, row);
            }
        }
    }

    private void check(Pairing.Pair pair, Pairing pairing, boolean identity) {
        Write write = pair.write();
        LogRow row = pair.row();
        boolean contradicted = write.state() != WriteState.UNKNOWN && !pairing.hasItsResult(write, row);
        if (!contradicted && !write.isAcknowledged() && layout.meaning(row) == DoubtState.OPEN && row.isIn(period)) {
            reportUnclear(write, row);
        }
        if (pair.differing().isEmpty() && !contradicted) {
            // By its values alone, a write whose own row is lost can take a later write's.
            if (identity || write.basis() != Basis.ACK || row.isIn(timing.near(write))) {
                coverage.shown(write, row);
            } else {
                coverage.misread(write);
                coverage.displaced();
            }
            return;
        }
        if (write.isAcknowledged() && write.hasRun()) {
            coverage.misread(write);
        }
        if (!period.contains(write.sentAt()) && !row.isIn(period)) {
            return;
        }
        if (contradicted) {
            differences.accept(new Difference(
                    Difference.Kind.CONTRADICTED,
                    write,
                    row,
                    write.state() + " by " + write.basis() + ", but the row stands " + layout.describeResult(row)));
        } else {
            differences.accept(new Difference(
                    Difference.Kind.OTHER_VALUE,
                    write,
                    row,
                    pair.differing().stream()
                            .map(field -> field.equals(Pairing.TIME)
                                    ? "the row's time is " + row.time()
                                    : field + " is " + Printable.excerpt(layout.cell(row, field)) + ", and was sent as "
                                            + write.value(field))
                            .collect(Collectors.joining("; "))));
        }
    }

    private void weighStray(LogRow row, String group) {
        String subscriber = layout.isOnlyBridge() ? null : layout.subscriberOf(row);
        if (subscriber != null) {
            doubtsBySubscriber.getOrDefault(subscriber, List.of()).stream()
                    .filter(doubt -> !doubt.group.equals(group))
                    .forEach(doubt -> doubt.weighStray(row));
            return;
        }
        Period sent = new Period(
                        row.time().minus(timing.longestDelay()),
                        row.times().get(row.times().size() - 1))
                .widened(timing.tolerance());
        unsuspected.subMap(sent.from(), true, sent.to(), true).values().removeIf(atOneTime -> {
            atOneTime.forEach(doubt -> doubt.weighStray(row));
            atOneTime.removeIf(ExportEvidence::isSuspect);
            return atOneTime.isEmpty();
        });
    }

    private void reportUnclear(@Nullable Write write, LogRow row) {
        differences.accept(new Difference(
                Difference.Kind.UNCLEAR,
                write,
                row,
                "a row " + layout.describeResult(row) + ", which is listed neither as succeeded nor as failed"));
    }

    private void reportMissing(Write write) {
        differences.accept(new Difference(
                Difference.Kind.MISSING, write, null, write.state() + " by " + write.basis() + ", and no row fits"));
    }

    private void reportStray(LogRow row, String group, Pairing pairing) {
        Optional<Pairing.Pair> first = pairing.pairs.stream()
                .filter(pair -> layout.meaning(pair.row()) == DoubtState.APPLIED)
                .filter(pair -> LogLayout.isToken(group)
                        || ((LogLayout.isIdentity(group) || row.isIn(timing.reach(pair.write())))
                                && layout.differences(row, pair.write()).isEmpty()))
                .findFirst();
        if (!row.isIn(period)
                && first.filter(pair -> period.contains(pair.write().sentAt())).isEmpty()) {
            return;
        }
        String cells = layout.fields().stream()
                .map(field -> field + "=" + Printable.excerpt(layout.cell(row, field)))
                .collect(Collectors.joining(", "));
        differences.accept(first.map(pair -> new Difference(
                        Difference.Kind.DOUBLE,
                        pair.write(),
                        row,
                        "the write also has line " + pair.row().line()))
                .orElseGet(() -> new Difference(Difference.Kind.NOT_SENT, null, row, cells)));
    }

    @Override
    public void close() {
        sorted.close();
    }
}
