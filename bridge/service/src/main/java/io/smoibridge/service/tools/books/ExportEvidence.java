package io.smoibridge.service.tools.books;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.smoibridge.schemas.DoubtState;
import io.smoibridge.service.doubts.Evidence;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What an export shows of one open doubt. It is gathered while the writes and rows go by. */
final class ExportEvidence implements Evidence {
    private static final int MOST_RIVALS = 100;

    final Write doubt;
    final String group;

    private final LogLayout layout;
    private final Timing timing;
    private final UnrecordedRules unrecorded;
    private final Coverage coverage;
    private final List<Row> rows = new ArrayList<>();

    /** Writes of other groups whose rows could pass for the doubt's. */
    private final List<Write> rivals = new ArrayList<>();

    private @Nullable String unexplained;
    private boolean inLedger;

    ExportEvidence(Write doubt, LogLayout layout, Timing timing, UnrecordedRules unrecorded, Coverage coverage) {
        this.doubt = doubt;
        this.group = layout.groupOf(doubt);
        this.layout = layout;
        this.timing = timing;
        this.unrecorded = unrecorded;
        this.coverage = coverage;
    }

    /** Why no row can be tied to the doubt, if that is so whatever the rows are. */
    Optional<String> obstacle(Instant ledgerSince) {
        if (!doubt.simple()) {
            return Optional.of("It is a batch or a very long command, which one row cannot settle.");
        }
        if (doubt.isUnrecorded() && unrecorded.obstacle(doubt, layout) != null) {
            return Optional.ofNullable(unrecorded.obstacle(doubt, layout));
        }
        List<String> unsent =
                layout.fields().stream().filter(field -> !doubt.toldSmp(field)).toList();
        if (!unsent.isEmpty() && !LogLayout.isToken(group)) {
            return Optional.of("The command did not carry " + String.join(" or ", unsent) + ", or only as a secret.");
        }
        boolean forgotten = !inLedger || timing.rivalsOf(doubt).from().isBefore(ledgerSince);
        return !LogLayout.isIdentity(group) && forgotten
                ? Optional.of("The ledger no longer tells which other writes were sent then. Match by a unique id.")
                : Optional.empty();
    }

    void rival(Write other) {
        Period reach = timing.reach(doubt);
        Period others = reachOf(other);
        if (rivals.size() < MOST_RIVALS
                && !others.from().isAfter(reach.to())
                && !others.to().isBefore(reach.from())) {
            rivals.add(other);
        }
    }

    /** Takes the doubt's own group. */
    void weigh(List<Write> writes, Pairing pairing) {
        inLedger = writes.stream()
                .anyMatch(write -> write.name().equals(doubt.name()) && write.origin() == Write.Origin.LEDGER);
        boolean byToken = LogLayout.isToken(group) && writes.size() == 1;
        Set<Write> explained = pairing.pairs.stream()
                .filter(pair ->
                        pair.write().isAcknowledged() && pair.differing().isEmpty())
                .map(Pairing.Pair::write)
                .collect(Collectors.toSet());
        List<Write> others = writes.stream()
                .filter(write -> !write.name().equals(doubt.name())
                        && !explained.contains(write)
                        && (write.hasRun() || !write.isAcknowledged()))
                .toList();
        for (LogRow row : pairing.unacknowledged) {
            if (byToken) {
                rows.add(byResult(row));
            } else if (LogLayout.isIdentity(group) || layout.resembles(row, doubt)) {
                weigh(row, others, pairing);
            }
        }
        pairing.pairs.stream()
                .filter(pair -> pair.write().isAcknowledged()
                        && pair.row().isIn(timing.reach(doubt))
                        && layout.differences(pair.row(), doubt).isEmpty())
                .findFirst()
                .ifPresent(pair -> suspect(couldBelongTo(pair.row(), pair.write())));
    }

    private void weigh(LogRow row, List<Write> others, Pairing pairing) {
        boolean agrees = layout.differences(row, doubt).isEmpty();
        if (!agrees
                && others.stream()
                        .anyMatch(other -> layout.differences(row, other).isEmpty())) {
            return;
        }
        if (!row.isIn(timing.reach(doubt))) {
            if (LogLayout.isIdentity(group) || row.isIn(timing.reach(doubt).widened(Timing.WRONG_ZONE))) {
                suspect(row.place() + " fits but for its time. Check the zone and the time-format.");
            }
            return;
        }
        Optional<Write> rival = Stream.concat(
                        others.stream().filter(other -> layout.resembles(row, other)),
                        rivals.stream().filter(other -> !other.simple() || layout.resembles(row, other)))
                .filter(other -> row.isIn(reachOf(other)))
                .findFirst()
                .or(() -> pairing.acknowledgedWithTheSame(row));
        if (!agrees) {
            rows.add(new Row(
                    DoubtState.OPEN,
                    row.place() + " is close to " + values()
                            + ", but not the same. Does it have a country code, or another unit?"));
        } else if (rival.isPresent() || rivals.size() == MOST_RIVALS) {
            rows.add(new Row(DoubtState.OPEN, couldBelongTo(row, rival.orElseGet(() -> rivals.get(0)))));
        } else if (!LogLayout.isIdentity(group) && !row.times().stream().allMatch(timing.near(doubt)::contains)) {
            rows.add(new Row(
                    DoubtState.OPEN, row.place() + " fits, but its time is not certainly within the tolerance."));
        } else {
            rows.add(byResult(row));
        }
    }

    /** Takes a row that no write explains, from any group. */
    void weighStray(LogRow row) {
        if (row.isIn(timing.reach(doubt)) && (layout.isOnlyBridge() || layout.resembles(row, doubt))) {
            suspect(row.place() + " fits no write of the bridge, and could be this one.");
        }
    }

    boolean isSuspect() {
        return unexplained != null;
    }

    void suspect(String why) {
        unexplained = requireNonNullElse(unexplained, why);
    }

    private Row byResult(LogRow row) {
        DoubtState says = layout.meaning(row);
        if (says == DoubtState.OPEN) {
            return new Row(says, row.place() + " fits, but its result is listed neither as succeeded nor as failed.");
        }
        Instant time = row.times().stream()
                .filter(timing.reach(doubt)::contains)
                .findFirst()
                .orElse(row.time());
        String what = LogLayout.isToken(group) ? "the token " + group : values();
        return new Row(says, row.place() + " has " + what + " at " + time + ", " + layout.describeResult(row) + ".");
    }

    private String couldBelongTo(LogRow row, Write other) {
        return "Line " + row.line() + " could belong to " + other.requestId()
                + (other.requestId().equals(doubt.requestId()) ? " in " + other.source() : "") + ", sent at "
                + other.sentAt() + ".";
    }

    private Period reachOf(Write other) {
        return other.isUnrecorded() ? unrecorded.widen(timing.reach(other)) : timing.reach(other);
    }

    /** Taken from the doubt, where secrets are masked, and never from the row. */
    private String values() {
        return layout.fields().stream()
                .filter(doubt::toldSmp)
                .map(field -> field + "=" + doubt.value(field))
                .collect(Collectors.joining(", "));
    }

    @Override
    public List<Row> rows() {
        boolean untied = !rows.isEmpty() && !LogLayout.isIdentity(group) && coverage.isShifted();
        return untied
                ? Stream.concat(
                                rows.stream(),
                                Stream.of(new Row(
                                        DoubtState.OPEN,
                                        "A row fits, but most writes have theirs at other times. Check the zone.")))
                        .toList()
                : rows;
    }

    /** Only results that the operator has listed count as refusals, and a busy code that is sent again is not among them. */
    @Override
    public boolean refusalIsFinal() {
        return !doubt.isUnrecorded();
    }

    @Override
    public Optional<String> gap() {
        if (doubt.isUnrecorded()) {
            return Optional.of("No row shows a success. " + UnrecordedRules.NO_PROOF);
        }
        Period needed = timing.reach(doubt);
        return timing.isCompleteFor(doubt)
                ? Optional.empty()
                : Optional.of(requireNonNullElse(
                        unexplained,
                        "No row fits. That counts only if the export is complete from " + needed.from() + " to "
                                + needed.to() + "."));
    }

    @Override
    public Optional<String> unexplained() {
        return Optional.ofNullable(unexplained);
    }

    @Override
    public Optional<String> blindness() {
        return coverage.blindness();
    }

    @Override
    public String absence() {
        Period complete = requireNonNull(timing.complete());
        return "No row of the export has " + values() + ". It was declared complete from " + complete.from() + " to "
                + complete.to() + ", and has the writes that are known to have run.";
    }
}
