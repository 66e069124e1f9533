package io.smoibridge.service.tools.books;

import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.Status;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.config.ClusterConfig;
import io.smoibridge.service.config.Route;
import io.smoibridge.service.doubts.Sources;
import io.smoibridge.service.journal.Basis;
import io.smoibridge.service.journal.JournalRecords;
import io.smoibridge.service.kafka.Partitions;
import io.smoibridge.service.kafka.Texts;
import io.smoibridge.service.ledger.Entry;
import io.smoibridge.service.ledger.LedgerException;
import io.smoibridge.service.ledger.StoredPage;
import io.smoibridge.service.tools.scan.TopicScan;
import io.smoibridge.service.tools.terminal.ToolException;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;

/**
 * Reads a period's writes from the ledgers, each once and in its present state. That of a write which ended UNKNOWN is its doubt's. It reads
 * on to the ledgers' ends, since a late ACK or a recovery comes later than its write.
 */
final class WriteScan {
    private final ClusterConfig config;
    private final Period period;
    private final Consumer<Write> writes;

    /** Those that have not been met in a ledger yet, by {@link Write#name}. */
    private final Map<List<Object>, Write> doubts = new HashMap<>();

    /** By ledger partition and id. They were in flight together or are doubts, so they are few. */
    private final Map<String, Write> undecided = new HashMap<>();

    private final Map<Integer, Long> lastPages = new HashMap<>();
    private Instant wholeSince = Instant.EPOCH;

    /** @param doubts of any state. Each is handed on, whether a ledger has its write or not. */
    WriteScan(ClusterConfig config, Period period, Collection<Doubt> doubts, Consumer<Write> writes) {
        this.config = config;
        this.period = period;
        this.writes = writes;
        doubts.stream().map(Write::of).forEach(write -> this.doubts.put(write.name(), write));
    }

    /** Returns the time since which the ledgers have every write. */
    Instant run(List<Route> routes) {
        try {
            routes.forEach(route -> TopicScan.using(config, reader -> scan(reader, route)));
        } catch (LedgerException e) {
            throw new ToolException(e.getMessage() + ".", e);
        }
        doubts.values().forEach(writes);
        return wholeSince;
    }

    private void scan(KafkaConsumer<byte[], byte[]> reader, Route route) {
        List<TopicPartition> partitions = Partitions.of(reader, route.ledger());
        lastPages.clear();
        TopicScan.read(
                reader,
                TopicScan.since(
                        reader, partitions, period.from().minus(config.window().clockSkew())),
                record -> apply(route.requests(), record),
                passed -> true);
        undecided.values().forEach(this::conclude);
        undecided.clear();
        // Asked last, so that it covers what retention has deleted during the scan.
        List<TopicPartition> cut = reader.beginningOffsets(partitions).entrySet().stream()
                .filter(start -> start.getValue() > 0)
                .map(Map.Entry::getKey)
                .toList();
        if (!cut.isEmpty()) {
            notWholeBefore(TopicScan.wholeSince(reader, cut));
        }
    }

    private void apply(String topic, ConsumerRecord<byte[], byte[]> record) {
        StoredPage stored = StoredPage.of(record);
        if (stored == null) {
            return;
        }
        long number = stored.page().number();
        Long last = lastPages.put(record.partition(), number);
        if (stored.isOfARecovery() || (last != null && last > 0 && number != last + 1)) {
            notWholeBefore(Instant.ofEpochMilli(record.timestamp()));
        }
        stored.page().entries().forEach(entry -> apply(topic, record.partition(), entry));
    }

    private void apply(String topic, int partition, Entry entry) {
        String key = partition + "/" + entry.requestId();
        Write claimed = undecided.remove(key);
        if (entry instanceof Entry.Claim claim) {
            Instant sentAt = Instant.ofEpochMilli(claim.stamp().claimedAt());
            if (claimed != null && !claimed.sentAt().equals(sentAt)) {
                conclude(claimed);
            }
            if (period.contains(sentAt)) {
                // As its doubt has it: the partition that the caller chose, which need not be the ledger's.
                String source = Sources.place(new Source(
                        topic, claim.stamp().partition(partition), claim.stamp().offset()));
                undecided.put(
                        key, Write.of(claim.requestId(), claim.key(), source, claim.command(), sentAt, claim.sent()));
            }
        } else if (claimed != null && entry instanceof Entry.Replied outcome) {
            Reply reply = Wire.REPLY.read(outcome.reply());
            if (reply.getStatus() == Status.UNKNOWN) {
                undecided.put(key, claimed);
            } else {
                Basis basis = doubts.containsKey(claimed.name()) ? Basis.LATE_ACK : Basis.ACK;
                conclude(claimed.ended(JournalRecords.stateOf(reply.getStatus()), basis, faceValue(reply)));
            }
        }
    }

    /** The newest verdict holds, even over a late ACK. */
    private void conclude(Write write) {
        Write doubt = doubts.isEmpty() ? null : doubts.remove(write.name());
        if (doubt == null || (write.isAcknowledged() && (doubt.basis() == null || doubt.isAcknowledged()))) {
            writes.accept(write);
        } else {
            writes.accept(doubt.isUnrecorded() ? doubt : doubt.from(Write.Origin.LEDGER));
        }
    }

    private static String faceValue(Reply reply) {
        return reply.getRows().isEmpty()
                ? ""
                : Texts.beginning(reply.getRows().get(0).getOrDefault("FACEVALUE", ""), 40);
    }

    private void notWholeBefore(Instant time) {
        wholeSince = time.isAfter(wholeSince) ? time : wholeSince;
    }
}
