package io.smoibridge.harness.audit;

import io.smoibridge.simulator.JournalEntry;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The journal's entries with one command, MSISDN and COMMENT, which is all that ties an entry to a request. A write
 * with its id in COMMENT has a trace to itself. Requests that share a trace are judged by outcome and by count.
 */
final class Trace {
    /** The simulator gives these codes in place of running a command, and a bridge may be told to send it again. */
    private static final Set<Integer> NOT_RUN = Set.of(23, 27, 36, 41);

    /** The simulator could not tell what it was asked, and may have noted nothing. */
    static final Set<Integer> NOT_UNDERSTOOD = Set.of(11, 12);

    record Mark(
            String command,
            @Nullable String msisdn,
            @Nullable String comment) {}

    record Execution(long sequence, int retn, long amount, long balance, boolean changed) {}

    final Mark mark;
    final boolean write;

    /** Writes that were sent or may have been. */
    int sent;

    /** Those of them that a reply or a closed doubt calls applied. */
    int applied;

    /** Those of them that a reply or a closed doubt calls not applied. */
    int notApplied;

    private final List<Execution> executions = new ArrayList<>(1);

    Trace(Mark mark, boolean write) {
        this.mark = mark;
        this.write = write;
    }

    void add(JournalEntry entry) {
        executions.add(new Execution(entry.sequence(), entry.retn(), entry.amount(), entry.balance(), entry.changed()));
    }

    int runs() {
        return count(each -> each.changed() || !NOT_RUN.contains(each.retn()));
    }

    int changes() {
        return count(Execution::changed);
    }

    /** The earliest execution past a sequence number that bears out the record's reply. */
    @Nullable
    Execution find(Asked record, Answer answer, long after) {
        int place = Collections.binarySearch(
                executions, new Execution(after + 1, 0, 0, 0, false), Comparator.comparingLong(Execution::sequence));
        for (int i = place < 0 ? -place - 1 : place; i < executions.size(); i++) {
            if (bearsOut(executions.get(i), record, answer)) {
                return executions.get(i);
            }
        }
        return null;
    }

    private boolean bearsOut(Execution execution, Asked record, Answer answer) {
        if (write && execution.changed() != answer.isApplied()) {
            return false;
        }
        if (mark.msisdn() == null) {
            // The journal has a batch's first part, and the reply has its last.
            return true;
        }
        boolean balancesKnown = execution.balance() != Answer.NO_BALANCE && answer.balance() != Answer.NO_BALANCE;
        return execution.retn() == answer.retn()
                && (write || answer.isApplied() == (execution.retn() == 0))
                && (!balancesKnown || execution.balance() == answer.balance())
                && (!execution.changed() || record.amount == 0 || execution.amount() == record.amount);
    }

    private int count(Predicate<Execution> condition) {
        return (int) executions.stream().filter(condition).count();
    }

    @Override
    public String toString() {
        List<Execution> first = executions.subList(0, Math.min(3, executions.size()));
        return mark.command() + " MSISDN=" + mark.msisdn() + " COMMENT=" + mark.comment()
                + ", of which the journal has " + executions.size() + ": " + first;
    }
}
