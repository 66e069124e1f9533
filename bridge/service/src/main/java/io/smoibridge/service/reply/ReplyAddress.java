package io.smoibridge.service.reply;

import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.wire.Format;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.kafka.RecordSize;
import io.smoibridge.service.topics.TopicFacts;
import java.util.List;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/**
 * Where a request's replies go, and in what form.
 *
 * @param routeTopic the route's own reply topic
 * @param headers those of the request that come back
 * @param wire writes the version of a reply that the sender of the request can read
 * @param problem why the reply cannot go where, or in the form that, the request asks; the request is then refused
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too hot to copy.
public record ReplyAddress(
        TopicFacts topic,
        @Nullable Integer partition,
        TopicFacts routeTopic,
        byte @Nullable [] key,
        List<Header> headers,
        ReplyForm form,
        Wire<Reply> wire,
        @Nullable Refusal problem) {

    public boolean leavesRoute() {
        return !topic.name().equals(routeTopic.name());
    }

    /** The reply, cut to fit. {@code avro} is the same as a single object, where that is at hand. */
    public ProducerRecord<byte[], byte[]> record(Reply reply, byte @Nullable [] avro) {
        return record(topic, partition, reply, avro);
    }

    public ProducerRecord<byte[], byte[]> routeCopy(Reply reply, byte @Nullable [] avro) {
        return record(routeTopic, null, reply, avro);
    }

    private ProducerRecord<byte[], byte[]> record(
            TopicFacts to, @Nullable Integer part, Reply reply, byte @Nullable [] avro) {
        List<Header> all = form.headers(headers, reply);
        int room = to.maxRecordBytes() - RecordSize.of(key, null, all);
        if (avro != null && avro.length <= room && form.encoding().format() == Format.AVRO && wire.equals(Wire.REPLY)) {
            return new ProducerRecord<>(to.name(), part, key, avro, all);
        }
        byte[] value = ReplyTruncator.fit(reply, each -> form.write(wire, each), room);
        if (value.length <= room) {
            return new ProducerRecord<>(to.name(), part, key, value, all);
        }
        // A record that is too large would fail every transaction, so something must go.
        if (!headers.isEmpty() || key != null) {
            return withoutLargestPart().record(to, part, reply, avro);
        }
        Reply bare = new ReplySubject(null, null, reply.getSource()).blank(reply.getStatus());
        bare.setTruncated(true);
        return new ProducerRecord<>(to.name(), part, null, form.encoding().write(wire, bare));
    }

    private ReplyAddress withoutLargestPart() {
        int largest = headers.stream().mapToInt(RecordSize::of).max().orElse(0);
        boolean dropKey = key != null && key.length >= largest;
        List<Header> kept = headers.stream()
                .filter(header -> dropKey || RecordSize.of(header) < largest)
                .toList();
        return new ReplyAddress(topic, partition, routeTopic, dropKey ? null : key, kept, form, wire, problem);
    }
}
