package io.smoibridge.service.tools.doubts;

import static java.util.Objects.requireNonNull;

import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.Status;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.config.ClusterConfig;
import io.smoibridge.service.config.Route;
import io.smoibridge.service.doubts.Sources;
import io.smoibridge.service.kafka.Partitions;
import io.smoibridge.service.ledger.Entry;
import io.smoibridge.service.ledger.LedgerException;
import io.smoibridge.service.ledger.PageFormat;
import io.smoibridge.service.tools.doubts.reconcile.Period;
import io.smoibridge.service.tools.doubts.reconcile.Reconciliation;
import io.smoibridge.service.tools.doubts.reconcile.Write;
import io.smoibridge.service.tools.scan.TopicScan;
import io.smoibridge.service.tools.terminal.ToolException;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.TopicPartition;

/** Tells a reconciliation of the writes that every route's ledger has for its period. */
final class LedgerScan {
    private final ClusterConfig config;
    private final Reconciliation reconciliation;

    /** Claims whose outcome is yet to be read, by ledger partition and id. They were in flight together, so they are few. */
    private final Map<List<String>, Write> inFlight = new HashMap<>();

    LedgerScan(ClusterConfig config, Reconciliation reconciliation) {
        this.config = config;
        this.reconciliation = reconciliation;
    }

    /** Returns the time since which no ledger has dropped a write. */
    Instant run() {
        try {
            for (Route route : config.routes()) {
                TopicScan.using(config, reader -> scan(reader, route));
            }
            // Asked last, so that it covers what retention deleted during the scan.
            return TopicScan.withReader(config, this::keptSince);
        } catch (LedgerException e) {
            throw new ToolException(e.getMessage() + ".", e);
        }
    }

    private void scan(KafkaConsumer<byte[], byte[]> reader, Route route) {
        Period period = reconciliation.period().widened(config.window().clockSkew());
        List<TopicPartition> partitions = Partitions.of(reader, route.ledger());
        reader.assign(partitions);
        Map<TopicPartition, Long> ends = new HashMap<>(reader.endOffsets(partitions));
        Map<TopicPartition, OffsetAndTimestamp> starts = firstSince(reader, period.from());
        Map<TopicPartition, OffsetAndTimestamp> stops = firstSince(reader, period.to());
        for (TopicPartition partition : partitions) {
            OffsetAndTimestamp start = starts.get(partition);
            OffsetAndTimestamp stop = stops.get(partition);
            reader.seek(partition, start == null ? requireNonNull(ends.get(partition)) : start.offset());
            if (stop != null) {
                ends.put(partition, stop.offset());
            }
        }
        TopicScan.readTo(reader, ends, page -> apply(route.requests(), page));
    }

    private void apply(String topic, ConsumerRecord<byte[], byte[]> page) {
        for (Entry entry : PageFormat.entries(page.value())) {
            List<String> key = List.of(topic + "/" + page.partition(), entry.requestId());
            Write claimed = inFlight.remove(key);
            if (entry instanceof Entry.Claim claim) {
                Instant sentAt = Instant.ofEpochMilli(claim.stamp().claimedAt());
                // As its doubt has it: the partition that the caller chose, which need not be the ledger's.
                String source = Sources.place(new Source(
                        topic,
                        claim.stamp().partition(page.partition()),
                        claim.stamp().offset()));
                Write write = Write.of(claim.requestId(), source, claim.command(), sentAt, claim.sent());
                inFlight.put(key, write);
                reconciliation.claimed(write);
            } else if (claimed != null
                    && entry instanceof Entry.Replied outcome
                    && Wire.REPLY.read(outcome.reply()).getStatus() == Status.SUCCEEDED) {
                reconciliation.succeeded(claimed);
            }
        }
    }

    /** A partition that has lost records is whole since its oldest one, and for one window in any case. */
    private Instant keptSince(KafkaConsumer<byte[], byte[]> reader) {
        reader.assign(config.routes().stream()
                .flatMap(route -> Partitions.of(reader, route.ledger()).stream())
                .toList());
        long window = Instant.now().minus(config.window().length()).toEpochMilli();
        Map<TopicPartition, OffsetAndTimestamp> oldest = firstSince(reader, Instant.EPOCH);
        return reader.beginningOffsets(reader.assignment()).entrySet().stream()
                .filter(beginning -> beginning.getValue() > 0)
                .map(beginning -> Optional.ofNullable(oldest.get(beginning.getKey()))
                        .map(first -> Math.min(first.timestamp(), window))
                        .orElse(window))
                .map(Instant::ofEpochMilli)
                .reduce(Instant.EPOCH, LedgerScan::later);
    }

    private static Map<TopicPartition, OffsetAndTimestamp> firstSince(KafkaConsumer<?, ?> reader, Instant time) {
        long millis = Math.max(0, time.toEpochMilli());
        return reader.offsetsForTimes(
                reader.assignment().stream().collect(Collectors.toMap(Function.identity(), partition -> millis)));
    }

    private static Instant later(Instant a, Instant b) {
        return a.isAfter(b) ? a : b;
    }
}
