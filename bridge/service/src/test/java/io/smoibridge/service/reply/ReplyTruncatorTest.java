package io.smoibridge.service.reply;

import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.Status;
import io.smoibridge.schemas.wire.Format;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.kafka.Encoding;
import io.smoibridge.service.kafka.RecordSize;
import io.smoibridge.service.kafka.Texts;
import io.smoibridge.service.topics.TopicFacts;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.junit.jupiter.api.Test;

class ReplyTruncatorTest {

    private static final TopicFacts SMALL =
            new TopicFacts("t".repeat(249), Uuid.randomUuid(), 1, 1, true, true, 1024, Map.of());
    private static final Source SOURCE = new Source(SMALL.name(), 3, Long.MAX_VALUE);

    @Property(tries = 150, seed = "5")
    void everyReplyFitsItsTopicAndKeepsItsStatus(
            @ForAll @IntRange(max = 3_000) int keyBytes,
            @ForAll @IntRange(max = 3_000) int headerBytes,
            @ForAll @IntRange(max = 2_000) int length,
            @ForAll Format format,
            @ForAll boolean wrapped) {
        String text = "\u0001😀".repeat(length);
        Reply reply = new ReplySubject(Texts.beginning(text, 150), "CMD", SOURCE).unknown(ErrorCode.BAD_ACK, text);
        reply.setRaw(text);
        reply.setDesc(text);
        reply.setParams(Map.of("FAILLIST", text, "FAILNUM", "2"));
        reply.setRows(Collections.nCopies(length, Map.of("A", "b")));
        List<Header> headers = List.of(new RecordHeader("kafka_correlationId", new byte[headerBytes]));

        ReplyForm form = ReplyForm.plain(new Encoding(format, 1))
                .within(wrapped ? List.of(new CloudEventEnvelope(format == Format.JSON, "e".repeat(128))) : List.of());

        ProducerRecord<byte[], byte[]> record = new ReplyAddress(
                        SMALL, null, SMALL, new byte[keyBytes], headers, form, Wire.REPLY, null)
                .record(reply, null);

        assertThat(RecordSize.of(record.key(), record.value(), record.headers()))
                .isLessThanOrEqualTo(1024);
        Reply read = format == Format.REGISTRY
                ? Wire.REPLY.read(record.value(), 5, Wire.REPLY.schema())
                : Wire.REPLY.read(record.value());
        assertThat(read.getStatus()).isEqualTo(Status.UNKNOWN);
        assertThat(read.getSource()).isEqualTo(SOURCE);
        assertThat(read.getTruncated()).isEqualTo(!read.equals(reply));
    }

    @Test
    void aLongListGoesWholeAndTheCountsStay() {
        Reply reply = new ReplySubject("id", "CMD", SOURCE).blank(Status.PARTIAL);
        reply.setParams(Map.of("FAILLIST", "13900000001&".repeat(200), "FAILNUM", "200"));

        Reply read = Wire.REPLY.read(ReplyTruncator.fit(reply, Wire.REPLY::json, 900));

        assertThat(read.getParams()).isEqualTo(Map.of("FAILNUM", "200"));
        assertThat(reply.getTruncated()).as("the original").isFalse();
    }

    @Property(tries = 150, seed = "6")
    void everyDeadLetterFitsAndSaysIfItWasCut(
            @ForAll @IntRange(max = 1_500) int keyBytes,
            @ForAll @IntRange(max = 1_500) int valueBytes,
            @ForAll @IntRange(max = 1_500) int headerBytes) {
        ConsumerRecord<byte[], byte[]> bad =
                new ConsumerRecord<>(SMALL.name(), 0, 1, new byte[keyBytes], new byte[valueBytes]);
        bad.headers().add("theirs", new byte[headerBytes]);

        ProducerRecord<byte[], byte[]> letter =
                DeadLetters.of(bad, new Refusal(ErrorCode.MALFORMED, "界".repeat(headerBytes)), SMALL);

        assertThat(RecordSize.of(letter.key(), letter.value(), letter.headers()))
                .isLessThanOrEqualTo(1024);
        boolean whole = letter.value().length == valueBytes && letter.headers().lastHeader("theirs") != null;
        assertThat(letter.headers().lastHeader("smoi-truncated") == null).isEqualTo(whole);
    }
}
