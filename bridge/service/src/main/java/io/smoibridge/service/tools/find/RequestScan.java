package io.smoibridge.service.tools.find;

import io.smoibridge.schemas.wire.BadRecordException;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.forwarding.ForwardedCopies;
import io.smoibridge.service.kafka.RecordFormats;
import io.smoibridge.service.tools.scan.RequestLog;
import io.smoibridge.service.tools.scan.Stretch;
import io.smoibridge.service.tools.scan.TopicScan;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.jspecify.annotations.Nullable;

/** Picks the wanted requests out of one route's topic. Safe for any thread. */
final class RequestScan {
    private final Query query;
    private final Predicate<byte @Nullable []> keys;
    private final RequestLog log;
    private final RecordFormats formats;
    private final Traces traces;
    private final Progress progress;
    private final LongAdder nameless = new LongAdder();

    RequestScan(Query query, RequestLog log, RecordFormats formats, Traces traces, Progress progress) {
        this.query = query;
        this.keys = query.keyFilter();
        this.log = log;
        this.formats = formats;
        this.traces = traces;
        this.progress = progress;
    }

    RequestLog log() {
        return log;
    }

    /** @param margin by which a copy, dated by the bridge's clock, may seem older than its request */
    List<Stretch> plan(KafkaConsumer<?, ?> reader, Duration margin) {
        List<Stretch> inTime = query.since().equals(Instant.EPOCH)
                ? log.partitions().stream().map(RequestLog.Partition::readable).toList()
                : TopicScan.since(
                        reader,
                        log.partitions().stream().map(RequestLog.Partition::id).toList(),
                        query.since().minus(margin));
        return ScanPlan.forQuery(query, log, inTime);
    }

    void read(KafkaConsumer<byte[], byte[]> reader, Stretch stretch) {
        ForwardedCopies copies = new ForwardedCopies(log.ledgerId());
        TopicScan.read(reader, List.of(stretch), record -> examine(record, copies), progress::passed);
    }

    /** How many records might have been the wanted id, had they given one that can be read. */
    long nameless() {
        return nameless.sum();
    }

    private void examine(ConsumerRecord<byte[], byte[]> record, ForwardedCopies copies) {
        if (!keys.test(record.key()) || (query.id() != null && !query.admitsId(idOf(record)))) {
            return;
        }
        Arrival arrival = Arrival.of(copies.original(record), formats);
        if (query.admitsTime(arrival.at())) {
            traces.addRequest(arrival, record, log.partitions().get(record.partition()));
        } else {
            traces.remove(arrival);
        }
    }

    /** Decodes, since JSON's escapes, UTF-16 and wrappers would hide an id from a search for its bytes. */
    private @Nullable String idOf(ConsumerRecord<byte[], byte[]> record) {
        try {
            return formats.readNow(Wire.REQUEST, record).getRequestId();
        } catch (BadRecordException e) {
            if (e.requestId() == null) {
                nameless.increment();
            }
            return e.requestId();
        }
    }
}
