package io.smoibridge.service.tools.scan;

import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.registry.RegistryUnavailableException;
import io.smoibridge.schemas.wire.BadRecordException;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.config.ClusterConfig;
import io.smoibridge.service.forwarding.ForwardedCopies;
import io.smoibridge.service.kafka.RecordFormats;
import io.smoibridge.service.ledger.AnsweredOffsets;
import io.smoibridge.service.ledger.StoredPage;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Reads the requests of a route that have no reply yet. The ledger tells which of those behind the group's offset are answered. */
public final class WaitingRequests {
    /** A transaction's last page holds the progress, and only markers and aborted pages come after it. */
    private static final int LEDGER_TAIL = 20;

    public interface Visitor {
        /** Takes the record as its caller sent it. The request is null if the record is none, and will be rejected. */
        void visit(ConsumerRecord<byte[], byte[]> record, @Nullable Request request);
    }

    private final ForwardedCopies copies;
    private final RecordFormats formats;
    private final Visitor visitor;
    private final Map<Integer, AnsweredOffsets> answered = new HashMap<>();
    private long unread;

    private WaitingRequests(RequestLog log, RecordFormats formats, Visitor visitor) {
        this.copies = new ForwardedCopies(log.ledgerId());
        this.formats = formats;
        this.visitor = visitor;
    }

    /** Returns how many offsets it had no time for, with the records whose schema it could not get. */
    public static long scan(ClusterConfig config, RequestLog log, Duration patience, Visitor visitor) {
        List<Stretch> stretches = log.partitions().stream()
                .map(RequestLog.Partition::unanswered)
                .filter(stretch -> stretch.length() > 0)
                .toList();
        if (stretches.isEmpty()) {
            return 0;
        }
        try (RecordFormats formats = RecordFormats.failingFast(config.registry())) {
            WaitingRequests scan = new WaitingRequests(log, formats, visitor);
            TopicScan.using(config, reader -> {
                scan.readProgress(reader, log);
                scan.read(reader, stretches, patience);
            });
            return scan.unread;
        }
    }

    private void readProgress(KafkaConsumer<byte[], byte[]> reader, RequestLog log) {
        List<TopicPartition> ledgers = log.partitions().stream()
                .filter(each -> each.unanswered().length() > 0
                        && each.commit() != null
                        && each.commit().ledgerId().equals(log.ledgerId().toString()))
                .map(each -> new TopicPartition(log.route().ledger(), each.id().partition()))
                .toList();
        Map<TopicPartition, Long> firsts = reader.beginningOffsets(ledgers);
        List<Stretch> tails = reader.endOffsets(ledgers).entrySet().stream()
                .map(end -> new Stretch(end.getKey(), end.getValue() - LEDGER_TAIL, end.getValue())
                        .notBelow(firsts.getOrDefault(end.getKey(), 0L)))
                .toList();
        TopicScan.read(
                reader,
                tails,
                record -> Optional.ofNullable(StoredPage.of(record))
                        .map(stored -> stored.page().progress())
                        .ifPresent(progress -> answered.put(record.partition(), progress.answered())),
                passed -> true);
    }

    private void read(KafkaConsumer<byte[], byte[]> reader, List<Stretch> stretches, Duration patience) {
        long began = System.nanoTime();
        unread = stretches.stream().mapToLong(Stretch::length).sum();
        TopicScan.read(reader, stretches, this::add, passed -> {
            unread -= passed;
            return Duration.ofNanos(System.nanoTime() - began).compareTo(patience) < 0;
        });
    }

    private void add(ConsumerRecord<byte[], byte[]> polled) {
        AnsweredOffsets done = answered.get(polled.partition());
        if (done != null && done.contains(polled.offset())) {
            return;
        }
        ConsumerRecord<byte[], byte[]> record = copies.original(polled);
        try {
            visitor.visit(record, formats.readNow(Wire.REQUEST, record));
        } catch (RegistryUnavailableException e) {
            unread++;
        } catch (BadRecordException e) {
            visitor.visit(record, null);
        }
    }
}
