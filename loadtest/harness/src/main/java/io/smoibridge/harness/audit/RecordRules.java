package io.smoibridge.harness.audit;

import io.smoibridge.schemas.Status;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Goes through one partition: each record has one reply, which the journal bears out, in its key's order. */
final class RecordRules {
    private static final long START = -1;

    private final Breaches breaches;
    private final Map<String, Step> lastOfKey = new HashMap<>();

    private record Step(Asked record, long sequence) {}

    RecordRules(Breaches breaches) {
        this.breaches = breaches;
    }

    void check(List<Asked> records) {
        for (Asked record : records) {
            if (record.replies != 1) {
                breaches.add(Promise.ALWAYS_AN_ANSWER, record + " has " + record.replies + " final replies");
            }
            Answer answer = record.answer;
            if (answer == null || answer.status() == Status.REJECTED) {
                continue;
            }
            if (record.trace == null) {
                breaches.add(Promise.TRUE_ANSWER, record + " cannot be decoded, yet was not rejected");
            } else if (answer.replayed() && !record.isWrite()) {
                breaches.add(Promise.TRUE_ANSWER, record + " is a read, which has no stored outcome");
            } else if (answer.isCertain()) {
                checkAgainstJournal(record, answer, record.trace);
            }
        }
    }

    /**
     * A read may have run more than once. Taking the earliest execution that fits leaves the most room for the key's
     * later records, so this finds an order if there is one.
     */
    private void checkAgainstJournal(Asked record, Answer answer, Trace trace) {
        String key = answer.replayed() ? null : record.key;
        Step last = key == null ? null : lastOfKey.get(key);
        Trace.Execution execution = trace.find(record, answer, last == null ? START : last.sequence());
        if (execution != null) {
            if (key != null) {
                lastOfKey.put(key, new Step(record, execution.sequence()));
            }
        } else if (last != null && trace.find(record, answer, START) != null) {
            breaches.add(Promise.IN_ORDER, record + " ran before " + last.record() + ", both with the key " + key);
        } else if (answer.isApplied() || !Trace.NOT_UNDERSTOOD.contains(answer.retn())) {
            breaches.add(Promise.TRUE_ANSWER, record + " matches no execution of " + trace);
        }
    }
}
