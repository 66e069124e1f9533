package io.smoibridge.harness.audit;

import static java.util.Objects.requireNonNull;

import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.DoubtState;
import io.smoibridge.schemas.Status;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Judges the records that share a write's id and key, the write's doubt, and how often the SMP ran it. */
final class WriteRules {
    private static final String ID_REUSED = "ID_REUSED";

    private final Map<WriteId, Doubt> unexplained;
    private final Breaches breaches;

    /** For each id that got ID_REUSED, under how many keys a write was sent. */
    private final Map<WriteId, Integer> keysSent = new HashMap<>();

    WriteRules(Map<WriteId, Doubt> doubts, Breaches breaches) {
        this.unexplained = new LinkedHashMap<>(doubts);
        this.breaches = breaches;
    }

    /** Takes every record of a write, before {@link #checkCounts}. */
    void checkIds(List<Asked> writes) {
        Map<WriteId, Asked> originals = findOriginals(writes);
        writes.stream()
                .filter(record -> record.answer != null && ID_REUSED.equals(record.answer.code()))
                .forEach(record -> keysSent.put(record.writeId().underAnyKey(), 0));
        originals.keySet().forEach(write -> keysSent.computeIfPresent(write.underAnyKey(), (id, keys) -> keys + 1));
        for (Asked record : writes) {
            Asked original = originals.get(record.writeId());
            Answer answer = record.answer;
            if (record.equals(original)) {
                tally(record, requireNonNull(record.trace));
            } else if (answer != null) {
                checkOtherTry(record, answer, original);
            }
        }
    }

    /**
     * The try that was sent to the SMP is the one whose reply is no replay, since tries in different partitions race.
     * Where there is none, a try without a reply may have been sent.
     */
    private static Map<WriteId, Asked> findOriginals(List<Asked> writes) {
        Map<WriteId, Asked> originals = new HashMap<>();
        for (Asked record : writes) {
            Answer answer = record.answer;
            if (answer != null && !answer.replayed() && answer.status() != Status.REJECTED) {
                originals.putIfAbsent(record.writeId(), record);
            }
        }
        writes.stream()
                .filter(record -> record.answer == null)
                .forEach(record -> originals.putIfAbsent(record.writeId(), record));
        return originals;
    }

    void checkCounts(Collection<Trace> traces) {
        unexplained.forEach(
                (id, doubt) -> untrue(id.requestId() + " in " + id.topic() + " has a doubt, yet did not end UNKNOWN"));
        traces.stream().filter(trace -> trace.write).forEach(this::checkCount);
    }

    private void checkCount(Trace trace) {
        int runs = trace.runs();
        int changes = trace.changes();
        if (runs > trace.sent && trace.sent == 0) {
            untrue("the SMP ran what was rejected or never asked for: " + trace);
        } else if (runs > trace.sent) {
            breaches.add(Promise.NEVER_TWICE, runs + " runs, where " + trace.sent + " may be, of " + trace);
        } else if (changes < trace.applied || changes > trace.sent - trace.notApplied) {
            untrue("replies and doubts say " + trace.applied + " applied and " + trace.notApplied + " not, for "
                    + trace);
        }
    }

    private void tally(Asked record, Trace trace) {
        trace.sent++;
        Answer answer = record.answer;
        if (answer != null && answer.isCertain()) {
            // An owner that returns with the ACK can close a takeover's doubt before the record has had its reply.
            DoubtState verdict = answer.isApplied() ? DoubtState.APPLIED : DoubtState.NOT_APPLIED;
            unexplained.computeIfPresent(record.writeId(), (id, doubt) -> doubt.getState() == verdict ? null : doubt);
            trace.applied += answer.isApplied() ? 1 : 0;
            trace.notApplied += answer.isApplied() ? 0 : 1;
            return;
        }
        Doubt doubt = unexplained.remove(record.writeId());
        if (doubt != null) {
            if (doubt.getSource().getPartition() != record.partition.partition()) {
                untrue(record + " has a doubt whose source is " + doubt.getSource());
            }
            trace.applied += doubt.getState() == DoubtState.APPLIED ? 1 : 0;
            trace.notApplied += doubt.getState() == DoubtState.NOT_APPLIED ? 1 : 0;
        } else if (answer != null) {
            untrue(record + " has no doubt");
        }
    }

    private void checkOtherTry(Asked record, Answer answer, @Nullable Asked original) {
        if (answer.status() == Status.REJECTED) {
            checkRejection(record, answer, original);
        } else if (answer.replayed()) {
            checkReplay(record, answer, original);
        } else {
            untrue(record + " repeats " + original + ", yet is no replay");
        }
    }

    /** An UNKNOWN may give way to the outcome of a late ACK, which {@link RecordRules} holds against the journal. */
    private void checkReplay(Asked record, Answer answer, @Nullable Asked original) {
        if (original == null) {
            untrue(record + " replays nothing");
        } else if (original.content != record.content) {
            untrue(record + " differs in content from " + original);
        } else if (original.answer != null && original.answer.isCertain() && !answer.sameOutcome(original.answer)) {
            untrue(record + " differs in outcome from " + original);
        }
    }

    private void checkRejection(Asked record, Answer answer, @Nullable Asked original) {
        String code = answer.code();
        boolean repeat = original != null && original.content == record.content;
        int keys = keysSent.getOrDefault(record.writeId().underAnyKey(), 0);
        // Another key's write can turn a record away, and a later try can still run. That record repeated nothing.
        boolean turnedAwayFirst = keys > 1 && original != null && record.precedes(original);
        boolean originalWasKnown =
                (ID_REUSED.equals(code) && !turnedAwayFirst) || (original != null && original.precedes(record));
        if (repeat && originalWasKnown && !"TOO_OLD".equals(code)) {
            untrue(record + " repeats " + original + ", so it should have been replayed");
        } else if (keys == 0 && ID_REUSED.equals(code)) {
            untrue(record + " shares its id with no write that was sent");
        }
    }

    private void untrue(String detail) {
        breaches.add(Promise.TRUE_ANSWER, detail);
    }
}
