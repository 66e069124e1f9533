package io.smoibridge.harness.audit;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.kafka.TopicReader;
import io.smoibridge.harness.stack.Names;
import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.wire.BadRecordException;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.simulator.JournalEntry;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Holds a run's topics against the simulator's journal, and finds each breach of the five promises. Run it once, when
 * the callers have stopped. It reads JSON and Avro single-object; for other formats, feed an {@link Evidence}.
 */
public final class Audit {
    /** Marks the copy that a bridge appends to a key's home partition. The reply answers the caller's own record. */
    private static final String FORWARDED = "smoi-forwarded";

    private final String bootstrapServers;
    private final Names names;
    private final Evidence evidence = new Evidence();
    private final Set<String> requestTopics = new LinkedHashSet<>();
    private final Set<String> replyTopics = new LinkedHashSet<>();
    private final Set<String> callersTopics = new LinkedHashSet<>();
    private Duration patience = Duration.ZERO;

    public Audit(String bootstrapServers, Names names) {
        this.bootstrapServers = bootstrapServers;
        this.names = names;
        route(names.requests(), names.replies());
    }

    /** Adds a further route to the same simulator. */
    public Audit route(String requests, String replies) {
        requestTopics.add(requests);
        replyTopics.add(replies);
        return this;
    }

    /** Adds a topic to which headers send replies. */
    public Audit replyTopic(String topic) {
        callersTopics.add(topic);
        return this;
    }

    /** Waits for missing replies and doubts, until none has come for this long. */
    public Audit patience(Duration value) {
        patience = value;
        return this;
    }

    public Audit memory(String what, long peakBytes, long limitBytes) {
        evidence.memory(what, peakBytes, limitBytes);
        return this;
    }

    /** Reads the topics, and then goes through the journal once. */
    public Findings run(Iterable<JournalEntry> journal) {
        read(requestTopics, this::request, () -> 0);
        Set<String> allReplyTopics = new LinkedHashSet<>(replyTopics);
        allReplyTopics.addAll(callersTopics);
        read(allReplyTopics, this::reply, evidence::missingReplies);
        read(Set.of(names.doubts()), this::doubt, evidence::missingDoubts);
        return evidence.judge(journal);
    }

    private void read(Set<String> topics, Consumer<ConsumerRecord<byte[], byte[]>> each, LongSupplier missing) {
        List<TopicReader> readers = topics.stream()
                .map(topic -> new TopicReader(bootstrapServers, topic))
                .toList();
        try {
            readers.forEach(reader -> reader.readToEnd(each));
            boolean progress = true;
            while (progress && missing.getAsLong() > 0) {
                long before = missing.getAsLong();
                progress = Waits.within(patience, () -> {
                    readers.forEach(reader -> reader.readToEnd(each));
                    return missing.getAsLong() < before;
                });
            }
        } finally {
            readers.forEach(TopicReader::close);
        }
    }

    private void request(ConsumerRecord<byte[], byte[]> record) {
        if (record.headers().lastHeader(FORWARDED) != null) {
            return;
        }
        Source source = new Source(record.topic(), record.partition(), record.offset());
        try {
            evidence.request(source, keyOf(record), Wire.REQUEST.read(record.value()));
        } catch (BadRecordException e) {
            evidence.request(source, keyOf(record), null);
        }
    }

    private void reply(ConsumerRecord<byte[], byte[]> record) {
        Reply reply = Wire.REPLY.read(record.value());
        // Any other reply on a caller's topic has a copy on its route's.
        boolean counts = replyTopics.contains(record.topic()) || evidence.isRead(reply.getSource());
        if (counts && requestTopics.contains(reply.getSource().getTopic())) {
            evidence.reply(keyOf(record), reply);
        }
    }

    private void doubt(ConsumerRecord<byte[], byte[]> record) {
        if (record.value() != null) {
            Doubt doubt = Wire.DOUBT.read(record.value());
            if (requestTopics.contains(doubt.getSource().getTopic())) {
                evidence.doubt(String.valueOf(keyOf(record)), doubt);
            }
        }
    }

    /** This charset keeps any two keys apart. */
    private static @Nullable String keyOf(ConsumerRecord<byte[], byte[]> record) {
        return record.key() == null || record.key().length == 0 ? null : new String(record.key(), ISO_8859_1);
    }
}
