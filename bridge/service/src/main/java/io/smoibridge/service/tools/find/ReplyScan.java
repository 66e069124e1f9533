package io.smoibridge.service.tools.find;

import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.wire.BadRecordException;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.config.ClusterConfig;
import io.smoibridge.service.config.Route;
import io.smoibridge.service.forwarding.RecordKeys;
import io.smoibridge.service.kafka.RecordFormats;
import io.smoibridge.service.reply.ReplyAddressResolver;
import io.smoibridge.service.tools.scan.Stretch;
import io.smoibridge.service.tools.scan.TopicScan;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthorizationException;
import org.jspecify.annotations.Nullable;

/** Looks for replies. A topic that cannot be read leaves a gap in the findings, and does not end the search. */
final class ReplyScan {
    /** A reply topic, and the hash of the key whose partition is meant, or null for all partitions. */
    private record Place(String topic, @Nullable Integer keyHash) {}

    private final ClusterConfig config;
    private final Query query;
    private final RecordFormats formats;
    private final Traces traces;
    private final Progress progress;
    private final Consumer<String> gaps;

    ReplyScan(
            ClusterConfig config,
            Query query,
            RecordFormats formats,
            Traces traces,
            Progress progress,
            Consumer<String> gaps) {
        this.config = config;
        this.query = query;
        this.formats = formats;
        this.traces = traces;
        this.progress = progress;
        this.gaps = gaps;
    }

    /** Reads the key's partition of a route's topic. That also shows requests which were refused away from their home. */
    void byKey(String topic, byte[] key) {
        Predicate<byte @Nullable []> keys = query.keyFilter();
        withTopic(new Place(topic, RecordKeys.hash(key)), (reader, partitions) -> {
            List<Stretch> stretches = TopicScan.since(reader, partitions, query.since());
            progress.expect(stretches);
            Consumer<ConsumerRecord<byte[], byte[]>> examine = record -> {
                if (keys.test(record.key()) && query.admitsTime(Instant.ofEpochMilli(record.timestamp()))) {
                    add(
                            record,
                            reply -> query.admitsId(reply.getRequestId())
                                    && query.admitsRoute(reply.getSource().getTopic()));
                }
            };
            TopicScan.read(reader, stretches, examine, progress::passed);
        });
    }

    /** For the requests that have no final reply yet. It tries the likeliest places first, and stops when it has them all. */
    void followUp(Route route) {
        seek(route, this::earliestReply, trace -> {
            String own = trace.arrival == null ? null : trace.arrival.replyTopic();
            return own != null && isOwnReplyTopic(own, route) ? new Place(own, null) : null;
        });
        seek(route, this::earliestReply, trace -> keysPartition(trace, route));
        // The reply topic may also have grown since a request was answered.
        seek(route, this::earliestReply, trace -> {
            boolean anywhere = trace.key == null || (trace.arrival != null && trace.arrival.namesReplyPartition());
            return anywhere || !trace.uncommitted ? new Place(route.replies(), null) : null;
        });
        // A caller whose clock is far ahead gets a reply that seems older than its request.
        seek(route, trace -> Instant.EPOCH, trace -> trace.uncommitted ? null : keysPartition(trace, route));
    }

    private static @Nullable Place keysPartition(Trace trace, Route route) {
        return trace.key == null ? null : new Place(route.replies(), RecordKeys.hash(trace.key));
    }

    private static boolean isOwnReplyTopic(String name, Route route) {
        return ReplyAddressResolver.isTopicName(name)
                && route.replyTopics().matches(name)
                && !name.equals(route.replies());
    }

    private void seek(Route route, Function<Trace, Instant> from, Function<Trace, @Nullable Place> placeOf) {
        Map<Place, List<Trace>> unanswered = new LinkedHashMap<>();
        for (Trace trace : traces.all()) {
            Place place = trace.answers.isEmpty() && trace.source.getTopic().equals(route.requests())
                    ? placeOf.apply(trace)
                    : null;
            if (place != null) {
                unanswered.computeIfAbsent(place, first -> new ArrayList<>()).add(trace);
            }
        }
        unanswered.forEach(
                (place, wanted) -> withTopic(place, (reader, partitions) -> readOn(reader, partitions, wanted, from)));
    }

    /** Reads from each request's time until its reply, and nothing twice. The oldest request comes first. */
    private void readOn(
            KafkaConsumer<byte[], byte[]> reader,
            List<TopicPartition> partitions,
            List<Trace> wanted,
            Function<Trace, Instant> from) {
        Set<@Nullable ByteBuffer> keys = new HashSet<>();
        wanted.forEach(trace -> keys.add(wrap(trace.key)));
        Set<Source> sources = wanted.stream().map(trace -> trace.source).collect(Collectors.toSet());
        Consumer<ConsumerRecord<byte[], byte[]>> examine = record -> {
            if (keys.contains(wrap(record.key()))) {
                add(record, reply -> sources.contains(reply.getSource()) && query.admitsId(reply.getRequestId()));
            }
        };
        Map<TopicPartition, Long> readTo = new HashMap<>();
        for (Trace trace : wanted) {
            if (trace.answers.isEmpty()) {
                List<Stretch> stretches = TopicScan.since(reader, partitions, from.apply(trace)).stream()
                        .map(stretch -> stretch.notBelow(readTo.getOrDefault(stretch.partition(), 0L)))
                        .filter(stretch -> stretch.length() > 0)
                        .toList();
                progress.expect(stretches);
                TopicScan.read(
                        reader, stretches, examine, passed -> progress.passed(passed) && trace.answers.isEmpty());
                if (trace.answers.isEmpty()) {
                    return;
                }
                stretches.forEach(
                        each -> readTo.put(each.partition(), Math.min(each.to(), reader.position(each.partition()))));
            }
        }
    }

    /** A caller's clock may run ahead by {@code clock-skew}. */
    private Instant earliestReply(Trace trace) {
        Instant time = trace.time();
        return time == null ? Instant.EPOCH : time.minus(config.window().clockSkew());
    }

    private void add(ConsumerRecord<byte[], byte[]> record, Predicate<Reply> wanted) {
        try {
            Reply reply = formats.readNow(Wire.REPLY, record);
            if (wanted.test(reply)) {
                traces.addReply(reply, record);
            }
        } catch (BadRecordException e) {
            gaps.accept(record.topic() + " has records under this key that cannot be read as replies.");
        }
    }

    private void withTopic(Place place, BiConsumer<KafkaConsumer<byte[], byte[]>, List<TopicPartition>> job) {
        TopicScan.using(config, reader -> {
            try {
                int count = reader.partitionsFor(place.topic()).size();
                if (count == 0) {
                    gaps.accept("The reply topic " + place.topic() + " does not exist.");
                    return;
                }
                Integer hash = place.keyHash();
                IntStream numbers = hash == null ? IntStream.range(0, count) : IntStream.of(hash % count);
                job.accept(
                        reader,
                        numbers.mapToObj(n -> new TopicPartition(place.topic(), n))
                                .toList());
            } catch (AuthorizationException e) {
                gaps.accept("Replies on " + place.topic() + " are left out, since this Kafka user may not read it.");
            }
        });
    }

    private static @Nullable ByteBuffer wrap(byte @Nullable [] key) {
        return key == null ? null : ByteBuffer.wrap(key);
    }
}
