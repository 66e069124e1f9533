package io.smoibridge.service.reply;

import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.Status;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.kafka.Encoding;
import java.util.HexFormat;
import java.util.List;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReplyHeadersTest {
    private static final ReplySubject SUBJECT = new ReplySubject("id", "CMD", new Source("requests", 0, 0L));

    @ParameterizedTest
    @CsvSource({
        "32, 2",
        "31303234, 1024",
        "00000002, 2",
        "00000032, 50",
        "2d31, -1",
        "'', -1",
        "39393939393939393939, -1"
    })
    void aPartitionIsDecimalTextOrFourBytes(String hex, int partition) {
        assertThat(ReplyHeaders.number(new RecordHeader("any", HexFormat.of().parseHex(hex))))
                .isEqualTo(partition);
    }

    @Test
    void onlyAFinalReplyEndsTheStreamOfNestJs() {
        Headers request = new RecordHeaders().add("kafka_replyPartition", new byte[] {'0'});
        ReplyForm form =
                ReplyForm.plain(Encoding.JSON).within(ReplyHeaders.of(request).envelopes());

        assertThat(form.headers(List.of(), SUBJECT.blank(Status.IN_PROGRESS))).isEmpty();
        assertThat(form.headers(List.of(), SUBJECT.blank(Status.UNKNOWN)))
                .extracting(Header::key)
                .containsExactly("kafka_nest-is-disposed");
    }

    @Test
    void anEventIdThatJsonWouldHaveToEscapeIsNotSentBack() {
        Reply reply = SUBJECT.blank(Status.FAILED);

        byte[] event = new CloudEventEnvelope(true, "\",\"data\":{\"").wrap(reply, Wire.REPLY.json(reply));

        assertThat(Wire.REPLY.read(event)).isEqualTo(reply);
    }
}
