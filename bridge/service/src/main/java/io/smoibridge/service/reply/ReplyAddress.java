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
 * @param home the route's own reply topic
 * @param headers those of the request that come back
 * @param problem why the headers cannot be honoured; the reply then goes home
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too hot to copy.
public record ReplyAddress(
        TopicFacts topic,
        @Nullable Integer partition,
        TopicFacts home,
        byte @Nullable [] key,
        List<Header> headers,
        Encoding encoding,
        @Nullable Refusal problem) {

    public boolean awayFromHome() {
        return !topic.name().equals(home.name());
    }

    /** The reply, cut to fit. {@code avro} is the same as a single object, where that is at hand. */
    public ProducerRecord<byte[], byte[]> record(Reply reply, byte @Nullable [] avro) {
        return record(topic, partition, reply, avro);
    }

    public ProducerRecord<byte[], byte[]> homeCopy(Reply reply, byte @Nullable [] avro) {
        return record(home, null, reply, avro);
    }

    private ProducerRecord<byte[], byte[]> record(
            TopicFacts to, @Nullable Integer part, Reply reply, byte @Nullable [] avro) {
        int room = to.maxRecordBytes() - RecordSize.of(key, null, headers);
        if (avro != null && avro.length <= room && encoding.format() == Format.AVRO) {
            return new ProducerRecord<>(to.name(), part, key, avro, headers);
        }
        byte[] value = Fitting.fit(reply, each -> encoding.write(Wire.REPLY, each), room);
        if (value.length <= room) {
            return new ProducerRecord<>(to.name(), part, key, value, headers);
        }
        // A record that is too large would fail every transaction, so something must go.
        if (!headers.isEmpty() || key != null) {
            return withoutLargestPart().record(to, part, reply, avro);
        }
        Reply bare = new Subject(null, null, reply.getSource()).blank(reply.getStatus());
        bare.setTruncated(true);
        return new ProducerRecord<>(to.name(), part, null, encoding.write(Wire.REPLY, bare));
    }

    private ReplyAddress withoutLargestPart() {
        int largest = headers.stream().mapToInt(RecordSize::of).max().orElse(0);
        boolean dropKey = key != null && key.length >= largest;
        List<Header> kept = headers.stream()
                .filter(header -> dropKey || RecordSize.of(header) < largest)
                .toList();
        return new ReplyAddress(topic, partition, home, dropKey ? null : key, kept, encoding, problem);
    }
}
