package io.smoibridge.harness.audit;

import static java.util.Objects.requireNonNull;

import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.DoubtState;
import io.smoibridge.schemas.Status;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Judges the records that share a write's id, the write's doubt, and how often the SMP ran it. */
final class WriteRules {
    private final Map<WriteId, Doubt> unexplained;
    private final Breaches breaches;

    WriteRules(Map<WriteId, Doubt> doubts, Breaches breaches) {
        this.unexplained = new LinkedHashMap<>(doubts);
        this.breaches = breaches;
    }

    /** For each partition, before {@link #checkCounts}. */
    void checkIds(List<Asked> records) {
        Map<String, Asked> originals = new HashMap<>();
        List<Asked> rejected = new ArrayList<>();
        for (Asked record : records) {
            Answer answer = record.answer;
            if (!record.isWrite()) {
                continue;
            }
            if (answer != null && answer.status() == Status.REJECTED) {
                rejected.add(record);
            } else if (answer != null && answer.replayed()) {
                checkReplay(record, answer, originals.get(record.id));
            } else {
                Asked original = originals.putIfAbsent(record.id, record);
                if (original == null) {
                    tally(record, requireNonNull(record.trace));
                } else if (answer != null && original.answer != null) {
                    untrue(record + " repeats " + original + ", yet is no replay");
                }
            }
        }
        rejected.forEach(record -> checkRejection(record, originals.get(record.id)));
    }

    void checkCounts(Collection<Trace> traces) {
        unexplained.forEach((id, doubt) ->
                untrue(id.requestId() + " in " + id.partition() + " has a doubt, yet did not end UNKNOWN"));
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
            trace.applied += answer.isApplied() ? 1 : 0;
            trace.notApplied += answer.isApplied() ? 0 : 1;
            return;
        }
        Doubt doubt = unexplained.remove(new WriteId(record.partition, record.id));
        if (doubt != null) {
            trace.applied += doubt.getState() == DoubtState.APPLIED ? 1 : 0;
            trace.notApplied += doubt.getState() == DoubtState.NOT_APPLIED ? 1 : 0;
        } else if (answer != null) {
            untrue(record + " has no doubt");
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

    private void checkRejection(Asked record, @Nullable Asked original) {
        String code = requireNonNull(record.answer).code();
        boolean repeat = original != null && original.content == record.content && original.offset < record.offset;
        if (repeat && !"TOO_OLD".equals(code)) {
            untrue(record + " repeats " + original + ", so it should have been replayed");
        } else if (original == null && "ID_REUSED".equals(code)) {
            untrue(record + " shares its id with no write that was sent");
        }
    }

    private void untrue(String detail) {
        breaches.add(Promise.TRUE_ANSWER, detail);
    }
}
