package io.smoibridge.service.journal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.smoibridge.codec.catalogue.Catalogue;
import io.smoibridge.codec.catalogue.WriteTag;
import io.smoibridge.codec.mml.Command;
import io.smoibridge.codec.mml.Message;
import io.smoibridge.codec.mml.MmlException;
import io.smoibridge.codec.mml.MmlParser;
import io.smoibridge.codec.mml.Value;
import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.DoubtState;
import io.smoibridge.schemas.JournalEntry;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.Status;
import io.smoibridge.schemas.WriteState;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.config.ClusterConfig;
import io.smoibridge.service.kafka.Encoding;
import io.smoibridge.service.kafka.RecordFormats;
import io.smoibridge.service.ledger.Entry;
import io.smoibridge.service.reply.ReplyTruncator;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Makes the records of the journal. An entry needs no more than a claim or a doubt holds, so whoever learns more of a write can
 * write one. Threads may share it.
 */
public record JournalRecords(String topic, Encoding encoding, int maxBytes, Supplier<Catalogue> catalogue) {
    /** What Kafka adds to a record, and to spare. */
    public static final int OVERHEAD = 512;

    /** The key of a parameter that stands for all of a command which the ledger has cut short. */
    private static final String WHOLE = "MML";

    /** Null if there is no journal. It may block on the schema registry. */
    public static @Nullable JournalRecords of(
            ClusterConfig config, RecordFormats formats, int maxBytes, Supplier<Catalogue> catalogue) {
        String topic = config.topics().journal();
        return topic == null
                ? null
                : new JournalRecords(
                        topic,
                        formats.encodingNow(config.eventsFormat(), topic, Wire.JOURNAL_ENTRY),
                        maxBytes,
                        catalogue);
    }

    public static WriteState stateOf(Status status) {
        return switch (status) {
            case SUCCEEDED -> WriteState.APPLIED;
            case PARTIAL -> WriteState.PARTIAL;
            case FAILED, REJECTED -> WriteState.NOT_APPLIED;
            case UNKNOWN, IN_PROGRESS -> WriteState.UNKNOWN;
        };
    }

    /** A write's first entry. */
    public ProducerRecord<byte[], byte[]> outcome(Entry.Claim claim, Reply outcome) {
        return record(claim, outcome, outcome.getStatus() == Status.UNKNOWN ? null : Basis.ACK, 1);
    }

    public ProducerRecord<byte[], byte[]> lateAck(Entry.Claim claim, Reply truth, Instant now) {
        return record(claim, truth, Basis.LATE_ACK, now.toEpochMilli());
    }

    /** Its revision is the verdict's time, since the writers of verdicts share no counter. */
    public ProducerRecord<byte[], byte[]> verdict(Doubt settled, Basis basis) {
        JournalEntry entry = entry(
                settled.getRequestId(),
                settled.getKey(),
                settled.getSource(),
                settled.getCommand(),
                settled.getSentAt(),
                settled.getSent());
        entry.setState(settled.getState() == DoubtState.APPLIED ? WriteState.APPLIED : WriteState.NOT_APPLIED);
        entry.setBasis(basis.name());
        entry.setRevision(settled.getResolvedAt().toEpochMilli());
        return new ProducerRecord<>(topic, keyOf(entry), encoding.write(Wire.JOURNAL_ENTRY, entry));
    }

    /** What the caller gave, as text. */
    public static Map<String, String> request(Catalogue catalogue, String topic, String requestId, String sent) {
        try {
            Command command = MmlParser.parseCommand(sent);
            WriteTag tag = catalogue.tag(command.name());
            Map<String, String> request = new LinkedHashMap<>();
            (tag == null ? command : tag.remove(command, topic, requestId))
                    .params()
                    .forEach((name, value) -> request.put(name, text(value)));
            return Entry.Claim.mayBeCut(sent) ? Map.of(WHOLE, sent) : request;
        } catch (MmlException e) {
            return Map.of(WHOLE, sent);
        }
    }

    private ProducerRecord<byte[], byte[]> record(
            Entry.Claim claim, Reply outcome, @Nullable Basis basis, long revision) {
        JournalEntry entry = entry(
                claim.requestId(),
                claim.key(),
                outcome.getSource(),
                claim.command(),
                Instant.ofEpochMilli(claim.stamp().claimedAt()),
                claim.sent());
        entry.setState(stateOf(outcome.getStatus()));
        entry.setBasis(basis == null ? null : basis.name());
        entry.setRevision(revision);
        entry.setRetn(outcome.getRetn());
        byte[] key = keyOf(entry);
        return new ProducerRecord<>(
                topic, key, ReplyTruncator.fit(outcome, ack -> withAck(entry, ack), maxBytes - key.length));
    }

    private byte[] withAck(JournalEntry entry, Reply ack) {
        Message masked = catalogue
                .get()
                .secrets()
                .mask(new Message(Message.Kind.ACK, "", null, ack.getDesc(), ack.getParams(), ack.getRows(), "", true));
        entry.setDesc(masked.desc());
        entry.setParams(masked.params());
        entry.setRows(masked.rows());
        return encoding.write(Wire.JOURNAL_ENTRY, entry);
    }

    private JournalEntry entry(
            String requestId, @Nullable String key, Source source, String command, Instant sentAt, String sent) {
        return new JournalEntry(
                requestId,
                key,
                source,
                command,
                sentAt,
                request(catalogue.get(), source.getTopic(), requestId, sent),
                WriteState.UNKNOWN,
                null,
                0L,
                null,
                null,
                Map.of(),
                List.of());
    }

    /** An id can be used again, under another key or after the window. The record that ran is one write for good. */
    private static byte[] keyOf(JournalEntry entry) {
        Source source = entry.getSource();
        return (source.getTopic() + "/" + source.getPartition() + "@" + source.getOffset() + "/" + entry.getRequestId())
                .getBytes(UTF_8);
    }

    private static String text(Value value) {
        if (value instanceof Value.ValueList list) {
            return list.items().stream().map(JournalRecords::text).collect(Collectors.joining("&"));
        }
        if (value instanceof Value.Range range) {
            return text(range.from()) + "&&" + text(range.to());
        }
        if (value instanceof Value.Bare bare) {
            return bare.text().startsWith("N'") ? bare.text().substring(2) : bare.text();
        }
        return ((Value.Text) value).text();
    }
}
