package io.smoibridge.service.tools.find;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.wire.BadRecordException;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.kafka.RecordFormats;
import io.smoibridge.service.kafka.Texts;
import io.smoibridge.service.reply.ReplyHeaders;
import java.time.Instant;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/**
 * A request record as its caller sent it.
 *
 * @param at the record's timestamp, if it has one
 * @param request null if the record is none, and {@code problem} says why
 * @param replyTopic what its headers name
 * @param namesReplyPartition whether its headers choose the reply's partition, which otherwise follows from the key
 */
record Arrival(
        Source source,
        @Nullable Instant at,
        @Nullable String id,
        @Nullable String command,
        @Nullable Request request,
        @Nullable String problem,
        @Nullable String replyTopic,
        boolean namesReplyPartition) {

    private static final int LONGEST_TOPIC_NAME = 249;

    static Arrival of(ConsumerRecord<byte[], byte[]> record, RecordFormats formats) {
        Source source = sourceOf(record);
        Instant at = record.timestamp() < 0 ? null : Instant.ofEpochMilli(record.timestamp());
        ReplyHeaders headers = ReplyHeaders.of(record.headers());
        Header named = headers.topic();
        String topic = named == null ? null : Texts.beginning(new String(named.value(), UTF_8), LONGEST_TOPIC_NAME);
        boolean partition = headers.partition() != null;
        try {
            Request request = formats.readNow(Wire.REQUEST, record);
            return new Arrival(
                    source, at, request.getRequestId(), request.getCommand(), request, null, topic, partition);
        } catch (BadRecordException e) {
            return new Arrival(source, at, e.requestId(), e.command(), null, e.getMessage(), topic, partition);
        }
    }

    static Source sourceOf(ConsumerRecord<?, ?> record) {
        return new Source(record.topic(), record.partition(), record.offset());
    }
}
