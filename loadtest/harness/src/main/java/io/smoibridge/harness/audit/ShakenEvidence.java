package io.smoibridge.harness.audit;

import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.Status;
import io.smoibridge.simulator.JournalEntry;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** As {@link Evidence}, for the top-ups and queries that an abort or a fail-over caught. For one thread. */
final class ShakenEvidence {
    private record Placed(Asked record, Shaken request) {}

    private final Map<Write, Shaken> requests = new LinkedHashMap<>();
    private final Map<Source, Placed> records = new HashMap<>();
    private final Map<Trace.Mark, Trace> traces = new HashMap<>();
    private final Map<Write, Doubt> doubts = new LinkedHashMap<>();
    private final Map<Status, Long> statuses = new EnumMap<>(Status.class);
    private final Breaches breaches = new Breaches();
    private long replayed;
    private long applied;

    /** The first try of a request says what the copy has of it. */
    void request(Source source, @Nullable String key, Request request, Shaken.Copied copied, Due first, Due second) {
        Write name = Write.of(request);
        boolean write = request.getCommand().equals(Requests.TOP_UP);
        Trace trace = traces.computeIfAbsent(
                new Trace.Mark(request.getCommand(), name.msisdn(), write ? name.id() : null),
                mark -> new Trace(mark, write));
        Asked record = new Asked(
                new TopicPartition(source.getTopic(), source.getPartition()), source.getOffset(), key, request, trace);
        Shaken shaken = requests.computeIfAbsent(name, absent -> new Shaken(name, trace, copied));
        shaken.add(new Shaken.Try(record, first, second));
        records.put(source, new Placed(record, shaken));
    }

    /** Returns whether the reply is to one of these requests. */
    boolean reply(Site site, @Nullable String key, Reply reply) {
        Placed placed = records.get(reply.getSource());
        if (placed == null) {
            return false;
        }
        Asked record = placed.record();
        Answer answer = Answer.of(reply);
        if (!Objects.equals(key, record.key) || !Objects.equals(reply.getRequestId(), record.id)) {
            breaches.add(
                    Promise.TRUE_ANSWER,
                    record + " was answered with the key " + key + " and the id " + reply.getRequestId());
        }
        if (record.answer == null) {
            record.answer = answer;
            statuses.merge(answer.status(), 1L, Long::sum);
            replayed += answer.replayed() ? 1 : 0;
        }
        placed.request().reply(record, site, answer);
        return true;
    }

    /** Returns whether the doubt is about one of these requests. */
    boolean doubt(Site site, Doubt doubt) {
        Shaken request = requests.get(Write.of(doubt));
        if (request != null) {
            request.doubt(site, doubt);
            doubts.put(Write.of(doubt), doubt);
        }
        return request != null;
    }

    /** Returns whether the entry is of one of these writes. */
    boolean executed(Site site, JournalEntry entry) {
        Write name = entry.comment() == null ? null : Write.sent(entry.comment(), String.valueOf(entry.msisdn()));
        Trace trace = traces.get(new Trace.Mark(entry.command(), entry.msisdn(), name == null ? null : name.id()));
        if (trace == null) {
            return false;
        }
        int runs = trace.runs();
        trace.add(entry);
        Shaken write = name == null ? null : requests.get(name);
        if (write != null && trace.runs() > runs) {
            write.ran(site, entry.changed() ? entry.amount() : null);
            applied += entry.changed() ? 1 : 0;
        }
        return write != null;
    }

    /** Judges these requests, and adds the findings about all others. */
    Findings judge(Findings others, Losses losses) {
        requests.values().forEach(request -> request.judge(breaches, losses));
        return new Findings(
                others.requests() + records.size(),
                sum(others.statuses(), statuses, Status.class),
                others.replayed() + replayed,
                others.applied() + applied,
                joined(others.doubts(), doubts.values()),
                joined(others.breaches(), breaches.examples()),
                sum(others.breachCounts(), breaches.counts(), Promise.class));
    }

    private static <T> List<T> joined(List<T> some, Collection<T> more) {
        return Stream.concat(some.stream(), more.stream()).toList();
    }

    private static <K extends Enum<K>> Map<K, Long> sum(Map<K, Long> some, Map<K, Long> more, Class<K> type) {
        Map<K, Long> sum = new EnumMap<>(type);
        sum.putAll(some);
        more.forEach((key, count) -> sum.merge(key, count, Long::sum));
        return sum;
    }
}
