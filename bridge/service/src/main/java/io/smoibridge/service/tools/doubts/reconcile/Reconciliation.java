package io.smoibridge.service.tools.doubts.reconcile;

import io.smoibridge.schemas.DoubtState;
import io.smoibridge.service.tools.doubts.reconcile.LogExport.Row;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Judges one command's open doubts by an export of the SMP's log. First tell it of the bridge's other writes, and then
 * ask for the findings. Wherever the evidence allows two readings, the doubt stays open.
 */
public final class Reconciliation {
    /** Further than any two time zones are apart. */
    private static final Duration WRONG_ZONE = Duration.ofHours(26);

    private final LogExport export;
    private final LogLayout layout;
    private final Timing timing;
    private final UnrecordedRules unrecorded;
    private final String command;
    private final List<Write> doubts;
    private final Set<Write> notInLedger;
    private final Rivals rivals;
    private boolean someWriteIsInExport;
    private @Nullable Write successNotInExport;

    public Reconciliation(
            LogExport export, Timing timing, UnrecordedRules unrecorded, String command, List<Write> doubts) {
        this.export = export;
        this.layout = export.layout();
        this.timing = timing;
        this.unrecorded = unrecorded;
        this.command = command;
        this.doubts = doubts;
        this.notInLedger = new HashSet<>(doubts);
        this.rivals = new Rivals(export, timing, unrecorded, doubts);
    }

    /** When the writes that matter were sent. There must be a doubt. */
    public Period period() {
        return doubts.stream()
                .map(timing::rivalsOf)
                .reduce((a, b) -> new Period(
                        a.from().isBefore(b.from()) ? a.from() : b.from(), a.to().isAfter(b.to()) ? a.to() : b.to()))
                .orElseThrow();
    }

    /** The dates of those unrecorded writes that may have been sent in the {@link #period}. */
    public Period unrecordedPeriod() {
        return unrecorded.datesOf(period());
    }

    /** A doubt of any state and command. Doubts outlast the ledger. */
    public void doubted(Write write) {
        rivals.consider(write);
        someWriteIsInExport = someWriteIsInExport || (isComparable(write) && isInExport(write));
    }

    /** A write that the ledger has, whatever came of it. */
    public void claimed(Write write) {
        notInLedger.remove(write);
        doubted(write);
    }

    /** A known success tests the operator's word that the export is complete, and the columns and zone with it. */
    public void succeeded(Write write) {
        if (successNotInExport == null && isComparable(write) && timing.isCompleteFor(write) && !isInExport(write)) {
            successNotInExport = write;
        }
    }

    /** One for each doubt, given the time since which the ledgers still have every write. */
    public List<Finding> findings(Instant ledgerSince) {
        return doubts.stream().map(doubt -> judge(doubt, ledgerSince)).toList();
    }

    private Finding judge(Write doubt, Instant ledgerSince) {
        if (!doubt.simple()) {
            return open(doubt, "It is a batch or a very long command, which one row cannot settle.");
        }
        String obstacle = doubt.unrecorded() ? unrecorded.obstacle(doubt, layout) : null;
        if (obstacle != null) {
            return open(doubt, obstacle);
        }
        List<String> unsent = unsent(doubt);
        if (!unsent.isEmpty()) {
            return open(doubt, "The command did not carry " + String.join(" or ", unsent) + ", or only as a secret.");
        }
        if (layout.unique() == null
                && (notInLedger.contains(doubt) || timing.rivalsOf(doubt).from().isBefore(ledgerSince))) {
            return open(doubt, "The ledger no longer tells which other writes were sent then. Match by a unique id.");
        }
        List<Row> rows = rivals.rowsOf(doubt).stream()
                .filter(row -> row.isIn(timing.reach(doubt)))
                .limit(2)
                .toList();
        return switch (rows.size()) {
            case 0 -> doubt.unrecorded() ? open(doubt, "No row fits. " + UnrecordedRules.NO_PROOF) : byAbsence(doubt);
            case 1 -> byRow(doubt, rows.get(0));
            default ->
                open(
                        doubt,
                        "Lines " + rows.get(0).line() + " and " + rows.get(1).line() + " both fit.");
        };
    }

    private Finding byRow(Write doubt, Row row) {
        String line = "Line " + row.line();
        if (!export.agrees(row, doubt)) {
            return open(doubt, line + " is close to " + values(doubt) + ", but not the same. Were zeros dropped?");
        }
        Write rival = rivals.of(doubt);
        if (rival != null) {
            return open(doubt, line + " could belong to " + name(rival, doubt) + ", sent at " + rival.sentAt() + ".");
        }
        if (layout.unique() == null && !row.times().stream().allMatch(timing.near(doubt)::contains)) {
            return open(doubt, line + " fits, but its time is not certainly within --tolerance.");
        }
        DoubtState verdict = layout.meaning(row.result());
        if (verdict == DoubtState.OPEN) {
            return open(doubt, line + " fits, but its result is in neither --succeeded nor --failed.");
        }
        if (verdict == DoubtState.NOT_APPLIED && doubt.unrecorded()) {
            return open(doubt, line + " fits and failed, but another send may have run. " + UnrecordedRules.NO_PROOF);
        }
        Instant time = row.times().stream()
                .filter(timing.reach(doubt)::contains)
                .findFirst()
                .orElseThrow();
        String result = layout.resultColumn() == null
                ? "in a log of successes"
                : "with " + layout.resultColumn() + "=" + row.result();
        return new Finding(
                doubt,
                verdict,
                line + " of " + export.name() + " has " + values(doubt) + " at " + time + ", " + result + ".");
    }

    private Finding byAbsence(Write doubt) {
        for (Row row : rivals.rowsOf(doubt)) {
            if (layout.unique() != null || row.isIn(timing.reach(doubt).widened(WRONG_ZONE))) {
                return open(doubt, "Line " + row.line() + " fits but for its time. Check --zone and --time-format.");
            }
        }
        Optional<Row> illegible = export.illegible(doubt, timing.reach(doubt));
        if (illegible.isPresent()) {
            return open(
                    doubt, "Line " + illegible.get().line() + " may fit, but a matched cell is empty or illegible.");
        }
        Period complete = timing.complete();
        if (complete == null || !timing.isCompleteFor(doubt)) {
            Period needed = timing.reach(doubt);
            return open(
                    doubt,
                    "No row fits. That counts only if the export is complete from " + needed.from() + " to "
                            + needed.to() + ".");
        }
        if (successNotInExport != null) {
            return open(
                    doubt,
                    "No row fits, but none fits " + name(successNotInExport, doubt)
                            + " either, which succeeded. The export is not complete, or is being misread.");
        }
        if (!someWriteIsInExport) {
            return open(doubt, "No row fits, but none fits any other write either. Check the columns and --zone.");
        }
        return new Finding(
                doubt,
                DoubtState.NOT_APPLIED,
                "No row of " + export.name() + " has " + values(doubt) + ", and it was declared complete from "
                        + complete.from() + " to " + complete.to() + ".");
    }

    private boolean isComparable(Write write) {
        return write.command().equals(command)
                && write.simple()
                && unsent(write).isEmpty();
    }

    private boolean isInExport(Write write) {
        Period reach = timing.reach(write);
        return export.resembling(write).stream().anyMatch(row -> row.isIn(reach) && export.agrees(row, write));
    }

    private List<String> unsent(Write write) {
        return layout.columns().keySet().stream()
                .filter(field -> !write.toldSmp(field))
                .toList();
    }

    /** Taken from the doubt, where secrets are masked, and never from the row. */
    private String values(Write doubt) {
        return layout.columns().keySet().stream()
                .map(field -> field + "=" + doubt.value(field))
                .collect(Collectors.joining(", "));
    }

    private static String name(Write other, Write doubt) {
        return other.requestId() + (other.requestId().equals(doubt.requestId()) ? " in " + other.source() : "");
    }

    private static Finding open(Write doubt, String why) {
        return new Finding(doubt, DoubtState.OPEN, why);
    }
}
