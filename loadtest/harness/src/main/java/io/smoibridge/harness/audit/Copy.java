package io.smoibridge.harness.audit;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.smoibridge.harness.kafka.TopicReader;
import io.smoibridge.harness.stack.Names;
import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.Status;
import io.smoibridge.schemas.wire.Wire;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/** What had reached the second site when the first was lost. */
public final class Copy {
    /** Puts the second site's own records after all of the first's. */
    private static final long SECOND_SITE = 1_000_000_000_000L;

    final String bootstrapServers;

    private final Map<TopicPartition, List<Long>> origins = new HashMap<>();
    private final Set<Write> requested = new HashSet<>();
    private final Set<Write> claimed = new HashSet<>();
    private final Set<Source> answered = new HashSet<>();

    private Copy(String bootstrapServers) {
        this.bootstrapServers = bootstrapServers;
    }

    /**
     * For when the mirror has stopped, and nothing else has written to the copy.
     *
     * @param origins gives the offsets that a partition's records have at the first site
     */
    public static Copy survey(String bootstrapServers, Names names, Function<TopicPartition, List<Long>> origins) {
        Copy copy = new Copy(bootstrapServers);
        Map<String, Consumer<ConsumerRecord<byte[], byte[]>>> readers = Map.of(
                names.requests(),
                record -> copy.requested.add(Write.of(Wire.REQUEST.read(record.value()))),
                names.ledger(),
                record -> copy.claimed.addAll(LedgerClaims.in(record.value())),
                names.replies(),
                copy::addReply,
                names.doubts(),
                record -> {});
        readers.forEach((topic, each) -> {
            try (TopicReader reader = new TopicReader(bootstrapServers, topic)) {
                reader.readToEnd(record -> {
                    copy.origins.computeIfAbsent(new TopicPartition(topic, record.partition()), origins);
                    each.accept(record);
                });
            }
        });
        return copy;
    }

    private void addReply(ConsumerRecord<byte[], byte[]> record) {
        Reply reply = Wire.REPLY.read(record.value());
        answered.add(reply.getSource());
        if (reply.getStatus() != Status.REJECTED && Requests.TOP_UP.equals(reply.getCommand())) {
            requested.add(Write.sent(reply.getRequestId(), new String(record.key(), ISO_8859_1).replace("\"", "")));
        }
    }

    /** Whether a request record of the write reached it, or a forwarded copy of one, or a reply that shows it may have run. */
    boolean hasRequest(Write write) {
        return requested.contains(write);
    }

    boolean hasClaim(Write write) {
        return claimed.contains(write);
    }

    /** Takes a request's place at the first site. */
    boolean hasReplyTo(Source request) {
        return answered.contains(request);
    }

    /** Takes a record of the first site. */
    boolean has(ConsumerRecord<?, ?> record) {
        return Collections.binarySearch(originsIn(record.topic(), record.partition()), record.offset()) >= 0;
    }

    /** Whether a record of the second site came through the mirror. */
    boolean isCopied(ConsumerRecord<?, ?> record) {
        return record.offset() < originsIn(record.topic(), record.partition()).size();
    }

    /** Turns a place at the second site into the same record's place at the first, or into one after all of those. */
    Source locate(Source place) {
        List<Long> offsets = originsIn(place.getTopic(), place.getPartition());
        long offset = place.getOffset();
        return new Source(
                place.getTopic(),
                place.getPartition(),
                offset < offsets.size() ? offsets.get((int) offset) : SECOND_SITE + offset);
    }

    private List<Long> originsIn(String topic, int partition) {
        return origins.getOrDefault(new TopicPartition(topic, partition), List.of());
    }
}
