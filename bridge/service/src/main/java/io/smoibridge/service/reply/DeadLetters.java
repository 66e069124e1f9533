package io.smoibridge.service.reply;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.smoibridge.schemas.ReplyError;
import io.smoibridge.service.kafka.RecordSize;
import io.smoibridge.service.kafka.Texts;
import io.smoibridge.service.topics.TopicFacts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.jspecify.annotations.Nullable;

/** Makes the copy of a record that could not be decoded. It always fits: one that did not would stop the partition. */
public final class DeadLetters {

    private static final int MESSAGE_LENGTH = 300;
    private static final int SHORT_MESSAGE_LENGTH = 80;
    private static final int KEY_BYTES = 64;

    private DeadLetters() {}

    public static ProducerRecord<byte[], byte[]> of(
            ConsumerRecord<byte[], byte[]> record, Refusal cause, TopicFacts topic) {
        List<Header> headers = new ArrayList<>();
        record.headers().forEach(headers::add);
        headers.addAll(describe(record, cause, MESSAGE_LENGTH));
        if (RecordSize.of(record.key(), record.value(), headers) <= topic.maxRecordBytes()) {
            return new ProducerRecord<>(topic.name(), null, record.key(), record.value(), headers);
        }

        headers = new ArrayList<>(describe(record, cause, SHORT_MESSAGE_LENGTH));
        headers.add(header("smoi-truncated", true));
        byte[] key = beginning(record.key(), KEY_BYTES);
        byte[] value = beginning(record.value(), topic.maxRecordBytes() - RecordSize.of(key, null, headers));
        return new ProducerRecord<>(topic.name(), null, key, value, headers);
    }

    private static List<Header> describe(ConsumerRecord<?, ?> record, Refusal cause, int messageLength) {
        ReplyError error = cause.error();
        return List.of(
                header("smoi-source-topic", record.topic()),
                header("smoi-source-partition", record.partition()),
                header("smoi-source-offset", record.offset()),
                header("smoi-error-code", error.getCode()),
                header("smoi-error-message", Texts.beginning(error.getMessage(), messageLength)));
    }

    private static Header header(String name, Object value) {
        return new RecordHeader(name, value.toString().getBytes(UTF_8));
    }

    private static byte @Nullable [] beginning(byte @Nullable [] bytes, int length) {
        return bytes == null || bytes.length <= length ? bytes : Arrays.copyOf(bytes, Math.max(0, length));
    }
}
