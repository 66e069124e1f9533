package io.smoibridge.service.tools.find;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.Status;
import io.smoibridge.service.tools.scan.RequestLog;
import io.smoibridge.service.tools.terminal.ToolException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** Joins what a search meets, in any order, by the place of the request that it concerns. Safe for any thread. */
final class Traces {
    static final int MAX_REQUESTS = 10_000;
    static final int MAX_MEGABYTES = 32;

    /** A topic that is made anew gives its offsets out again, so one place can stand for several ids. */
    private final Map<Source, List<Trace>> bySource = new HashMap<>();

    private long bytes;

    /** @param record the caller's own, or a copy of it */
    synchronized void addRequest(Arrival arrival, ConsumerRecord<byte[], byte[]> record, RequestLog.Partition in) {
        Trace trace = traceOf(arrival.source(), arrival.id());
        if (trace.arrival == null) {
            count(record);
            trace.arrival = arrival;
            trace.key = record.key();
        }
        Source place = Arrival.sourceOf(record);
        if (!place.equals(arrival.source())) {
            trace.copies.add(place);
        }
        trace.uncommitted |= record.offset() >= in.committed();
        trace.heldBack |= record.offset() >= in.stable();
    }

    /** For a request that turns out to lie outside the time that was asked for. */
    synchronized void remove(Arrival arrival) {
        List<Trace> there = bySource.get(arrival.source());
        if (there != null) {
            there.removeIf(trace -> fits(trace, arrival.id()));
        }
    }

    synchronized void addReply(Reply reply, ConsumerRecord<byte[], byte[]> record) {
        Trace trace = traceOf(reply.getSource(), reply.getRequestId());
        trace.key = trace.key == null ? record.key() : trace.key;
        Source place = Arrival.sourceOf(record);
        if (reply.getStatus() == Status.IN_PROGRESS) {
            trace.streamedParts = Math.max(trace.streamedParts, requireNonNullElse(reply.getPart(), 1));
        } else if (trace.answers.stream().noneMatch(answer -> answer.place().equals(place))) {
            count(record);
            trace.answers.add(new Trace.Answer(reply, place, Instant.ofEpochMilli(record.timestamp())));
        }
    }

    synchronized void addDoubt(Doubt doubt) {
        Trace trace = traceOf(doubt.getSource(), doubt.getRequestId());
        trace.doubt = doubt;
        if (trace.key == null && doubt.getKey() != null) {
            trace.key = doubt.getKey().getBytes(UTF_8);
        }
    }

    /** Oldest first. Read them only while nothing is being added by another thread. */
    synchronized List<Trace> all() {
        return bySource.values().stream()
                .flatMap(List::stream)
                .sorted(Comparator.comparing((Trace trace) -> requireNonNullElse(trace.time(), Instant.EPOCH))
                        .thenComparing(trace -> trace.source))
                .toList();
    }

    private Trace traceOf(Source source, @Nullable String id) {
        List<Trace> there = bySource.computeIfAbsent(source, first -> new ArrayList<>(1));
        if (bySource.size() > MAX_REQUESTS) {
            throw tooMuch(MAX_REQUESTS + " requests");
        }
        Trace trace = there.stream().filter(each -> fits(each, id)).findFirst().orElseGet(() -> {
            there.add(new Trace(source));
            return there.get(there.size() - 1);
        });
        trace.id = id == null ? trace.id : id;
        return trace;
    }

    private static boolean fits(Trace trace, @Nullable String id) {
        return id == null || trace.id == null || id.equals(trace.id);
    }

    private void count(ConsumerRecord<?, ?> record) {
        bytes += record.serializedValueSize();
        if (bytes > MAX_MEGABYTES * 1024L * 1024) {
            throw tooMuch(MAX_MEGABYTES + " MB of records");
        }
    }

    private static ToolException tooMuch(String limit) {
        return new ToolException("Over " + limit + " match. Ask for a shorter time, with --since and --until.");
    }
}
