package io.smoibridge.tests.callers;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;

/** Headers as Spring and Quarkus write them. */
final class CallerHeaders {
    static final String CORRELATION_ID = "kafka_correlationId";

    private CallerHeaders() {}

    static Header text(String name, String value) {
        return new RecordHeader(name, value.getBytes(UTF_8));
    }

    static Header number(String name, int value) {
        return new RecordHeader(
                name, ByteBuffer.allocate(Integer.BYTES).putInt(value).array());
    }

    static Header replyTopic(String topic) {
        return text("kafka_replyTopic", topic);
    }

    static Header replyPartition(int partition) {
        return number("kafka_replyPartition", partition);
    }
}
