package io.smoibridge.harness.audit;

import io.smoibridge.codec.catalogue.Catalogue;
import io.smoibridge.codec.catalogue.CommandSpec;
import io.smoibridge.codec.catalogue.WriteTag;
import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.Status;
import io.smoibridge.simulator.JournalEntry;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * The records of a run, cut down to some 400 bytes a request. Feed it requests first, each partition's in offset order,
 * then replies and doubts, and then judge it once. For one thread.
 */
public final class Evidence {
    private static final Catalogue CATALOGUE =
            Catalogue.confirmed().with("unconfirmed").with("unconfirmed-log");

    private final Map<TopicPartition, List<Asked>> partitions = new LinkedHashMap<>();
    private final Map<Trace.Mark, Trace> traces = new HashMap<>();
    private final Map<WriteId, Doubt> doubts = new LinkedHashMap<>();
    private final Map<String, WriteId> byDoubtKey = new HashMap<>();
    private final Map<Status, Long> statuses = new EnumMap<>(Status.class);
    private final Map<Object, Object> shared = new HashMap<>();
    private final Breaches breaches = new Breaches();
    private long requests;
    private long answered;
    private long replayed;
    private long unknownWrites;

    /** A record that a caller sent, not a copy that a bridge forwarded. The request is null if it cannot be decoded. */
    public void request(Source source, @Nullable String key, @Nullable Request request) {
        TopicPartition partition = share(partitionOf(source));
        Trace trace = request == null ? null : traceOf(request);
        partitions
                .computeIfAbsent(partition, absent -> new ArrayList<>())
                .add(new Asked(partition, source.getOffset(), key == null ? null : share(key), request, trace));
        requests++;
    }

    /** The key is that of the reply record. */
    public void reply(@Nullable String key, Reply reply) {
        if (reply.getStatus() == Status.IN_PROGRESS) {
            return;
        }
        Asked record = find(reply.getSource());
        if (record == null) {
            breaches.add(Promise.ALWAYS_AN_ANSWER, "a reply answers " + reply.getSource() + ", which is no request");
        } else if (record.replies++ == 0) {
            keep(record, Answer.of(reply));
            if (!Objects.equals(key, record.key) || (record.id != null && !record.id.equals(reply.getRequestId()))) {
                breaches.add(
                        Promise.TRUE_ANSWER,
                        record + " was answered with the key " + key + " and the id " + reply.getRequestId());
            }
        }
    }

    public void doubt(Doubt doubt) {
        doubts.put(writeOf(doubt), doubt);
    }

    /** As {@link #doubt(Doubt)}, and also finds a doubt that takes another's place on the compacted topic. */
    public void doubt(String recordKey, Doubt doubt) {
        doubt(doubt);
        WriteId write = writeOf(doubt);
        WriteId earlier = byDoubtKey.put(recordKey, write);
        if (earlier != null && !earlier.equals(write)) {
            breaches.add(
                    Promise.TRUE_ANSWER,
                    "the doubts about " + earlier + " and " + write + " share the record key " + recordKey);
        }
    }

    /** Promise 5 leaves no record, so it is judged only on figures that are given here. */
    public void memory(String what, long peakBytes, long limitBytes) {
        if (peakBytes > limitBytes) {
            breaches.add(
                    Promise.BOUNDED,
                    what + " reached " + (peakBytes >> 20) + " MB, and the limit is " + (limitBytes >> 20) + " MB");
        }
    }

    public Findings judge(Iterable<JournalEntry> journal) {
        long applied = 0;
        for (JournalEntry entry : journal) {
            if (Trace.NOT_UNDERSTOOD.contains(entry.retn()) && CATALOGUE.find(entry.command()) == null) {
                // An SMP with its own spelling notes the command under a name that no request has.
                continue;
            }
            traces.computeIfAbsent(
                            new Trace.Mark(entry.command(), entry.msisdn(), untagged(entry.comment())),
                            Evidence::newTrace)
                    .add(entry);
            applied += entry.changed() ? 1 : 0;
        }
        partitions.values().forEach(records -> new RecordRules(breaches).check(records));
        WriteRules writes = new WriteRules(doubts, breaches);
        writes.checkIds(partitions.values().stream()
                .flatMap(List::stream)
                .filter(Asked::isWrite)
                .toList());
        writes.checkCounts(traces.values());
        return new Findings(
                requests,
                statuses,
                replayed,
                applied,
                List.copyOf(doubts.values()),
                breaches.examples(),
                breaches.counts());
    }

    long missingReplies() {
        return requests - answered;
    }

    long missingDoubts() {
        return Math.max(0, unknownWrites - doubts.size());
    }

    /** Whether the record is a read, whose reply a header sends elsewhere without a copy. */
    boolean isRead(Source source) {
        Asked record = find(source);
        return record != null && record.trace != null && !record.isWrite();
    }

    private void keep(Asked record, Answer answer) {
        record.answer = answer;
        answered++;
        statuses.merge(answer.status(), 1L, Long::sum);
        if (answer.replayed()) {
            replayed++;
        } else if (answer.status() == Status.UNKNOWN && record.isWrite()) {
            unknownWrites++;
        }
    }

    /** By its request's key where it can be, since a doubt has only the beginning of that, decoded as UTF-8. */
    private WriteId writeOf(Doubt doubt) {
        Asked record = find(doubt.getSource());
        return new WriteId(
                doubt.getSource().getTopic(), record == null ? doubt.getKey() : record.key, doubt.getRequestId());
    }

    private @Nullable Asked find(Source source) {
        TopicPartition partition = partitionOf(source);
        List<Asked> records = partitions.getOrDefault(partition, List.of());
        Asked wanted = new Asked(partition, source.getOffset(), null, null, null);
        int place = Collections.binarySearch(records, wanted, Comparator.comparingLong(each -> each.offset));
        return place < 0 ? null : records.get(place);
    }

    private Trace traceOf(Request request) {
        String msisdn = single(request.getParams().get("MSISDN"));
        String comment = single(request.getParams().get("COMMENT"));
        Trace.Mark mark = new Trace.Mark(
                share(request.getCommand()),
                msisdn == null ? null : share(msisdn),
                request.getRequestId().equals(comment) ? request.getRequestId() : comment);
        return traces.computeIfAbsent(mark, Evidence::newTrace);
    }

    /** The comment as the caller gave it, without the token that the bridge may have put in front. */
    private static @Nullable String untagged(@Nullable String comment) {
        if (comment == null || !WriteTag.startsWithToken(comment)) {
            return comment;
        }
        return comment.length() == WriteTag.TOKEN_LENGTH ? null : comment.substring(WriteTag.TOKEN_LENGTH + 1);
    }

    private static Trace newTrace(Trace.Mark mark) {
        CommandSpec spec = CATALOGUE.find(mark.command());
        return new Trace(mark, spec == null || !spec.readOnly());
    }

    private static @Nullable String single(@Nullable Object value) {
        if (value instanceof List<?> items) {
            return items.size() == 1 ? single(items.get(0)) : null;
        }
        return value instanceof CharSequence || value instanceof Number ? value.toString() : null;
    }

    private static TopicPartition partitionOf(Source source) {
        return new TopicPartition(source.getTopic(), source.getPartition());
    }

    /** One copy of what many records repeat. */
    @SuppressWarnings("unchecked") // Each value is its own key.
    private <T> T share(T value) {
        return (T) shared.computeIfAbsent(value, first -> first);
    }
}
