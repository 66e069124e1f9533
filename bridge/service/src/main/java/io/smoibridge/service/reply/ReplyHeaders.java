package io.smoibridge.service.reply;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.smoibridge.schemas.wire.Format;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/**
 * What a request's headers ask of its replies, in the words of Spring, NestJS, SmallRye, CloudEvents and Confluent.
 *
 * @param echoed those that come back as they are
 * @param envelopes those that the headers call for; they add only headers
 * @param namesSchema whether a header names the request's schema in a registry
 */
public record ReplyHeaders(
        List<Header> echoed,
        @Nullable Header topic,
        @Nullable Header partition,
        List<Envelope> envelopes,
        boolean namesSchema) {

    private static final ReplyHeaders NONE = new ReplyHeaders(List.of(), null, null, List.of(), false);
    private static final String SPRING_CORRELATION = "kafka_correlationId";
    private static final String SMALLRYE_CORRELATION = "REPLY_CORRELATION_ID";
    private static final String SPRING_PARTITION = "kafka_replyPartition";
    private static final int MAX_DIGITS = 9;

    public static ReplyHeaders of(Headers headers) {
        Iterator<Header> each = headers.iterator();
        if (!each.hasNext()) {
            return NONE;
        }
        List<Header> echoed = new ArrayList<>(0);
        Header topic = null;
        Header partition = null;
        boolean cloudEvent = false;
        boolean namesSchema = false;
        while (each.hasNext()) {
            Header header = each.next();
            switch (header.key()) {
                case SPRING_CORRELATION, SMALLRYE_CORRELATION, "traceparent", "tracestate" -> echoed.add(header);
                case "kafka_replyTopic", "REPLY_TOPIC" -> topic = header.value() == null ? topic : header;
                case SPRING_PARTITION, "REPLY_PARTITION" -> partition = header.value() == null ? partition : header;
                case "ce_specversion" -> cloudEvent = header.value() != null;
                case Format.SCHEMA_ID_HEADER -> namesSchema = header.value() != null;
                default -> {}
            }
        }
        return new ReplyHeaders(echoed, topic, partition, envelopes(headers, partition, cloudEvent), namesSchema);
    }

    public static boolean isCorrelationId(Header header) {
        return header.key().equals(SPRING_CORRELATION) || header.key().equals(SMALLRYE_CORRELATION);
    }

    /** NestJS uses Spring's names, and differs only in writing the partition as text. */
    private static List<Envelope> envelopes(Headers headers, @Nullable Header partition, boolean cloudEvent) {
        boolean nestJs = partition != null && partition.key().equals(SPRING_PARTITION) && isDigits(partition.value());
        if (!cloudEvent) {
            return nestJs ? List.of(new Envelope.NestJs()) : List.of();
        }
        Header id = headers.lastHeader("ce_id");
        Envelope event =
                new CloudEventEnvelope(false, id == null || id.value() == null ? null : new String(id.value(), UTF_8));
        return nestJs ? List.of(event, new Envelope.NestJs()) : List.of(event);
    }

    /**
     * Reads decimal text or 4 big-endian bytes, and gives a negative number for anything else. Four digits are text,
     * since as bytes they would be above 800 million.
     */
    static int number(Header partition) {
        byte[] value = partition.value();
        if (isDigits(value)) {
            return Integer.parseInt(new String(value, UTF_8));
        }
        return value.length == Integer.BYTES ? ByteBuffer.wrap(value).getInt() : -1;
    }

    private static boolean isDigits(byte[] value) {
        for (byte b : value) {
            if (b < '0' || b > '9') {
                return false;
            }
        }
        return value.length > 0 && value.length <= MAX_DIGITS;
    }
}
