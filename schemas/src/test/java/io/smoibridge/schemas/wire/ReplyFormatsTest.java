package io.smoibridge.schemas.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.smoibridge.schemas.Notification;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Samples;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.Status;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.generic.GenericRecordBuilder;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReplyFormatsTest {
    @Test
    void jsonIsPlainAndHasEveryField() {
        Reply reply = Reply.newBuilder()
                .setRequestId("a")
                .setStatus(Status.SUCCEEDED)
                .setRetn(0)
                .setSource(new Source("t", 2, 17L))
                .build();

        assertThat(Wire.REPLY.json(reply)).asString(UTF_8).isEqualTo("""
                {"requestId":"a","status":"SUCCEEDED","command":null,"retn":0,"desc":null,"params":{},"rows":[],\
                "earlierParts":[],"part":null,"truncated":false,"raw":null,"replayed":false,"error":null,\
                "source":{"topic":"t","partition":2,"offset":17}}""");
    }

    @Test
    void aNewerBridgesJsonIsReadAndItsNewStatusIsUnknown() {
        Reply reply = Wire.REPLY.read("""
                {"status": "QUEUED", "cost": 1.5, "hops": [{"a": []}],
                 "source": {"topic": "t", "partition": 2, "offset": 17, "cluster": "east"}}""".getBytes(UTF_8));

        assertThat(reply.getStatus()).isEqualTo(Status.UNKNOWN);
        assertThat(reply.getSource()).isEqualTo(new Source("t", 2, 17L));
    }

    @Test
    void aNewerBridgesAvroIsRead() {
        Schema newer = SchemaBuilder.record("Notification")
                .fields()
                .requiredDouble("cost")
                .requiredString("command")
                .requiredLong("receivedAt")
                .endRecord();
        GenericRecord record = new GenericRecordBuilder(newer)
                .set("cost", 1.5)
                .set("command", "X")
                .set("receivedAt", Samples.NOON.toEpochMilli())
                .build();

        assertThat(Wire.NOTIFICATION.read(Samples.body(record), 0, newer))
                .isEqualTo(new Notification("X", Map.of(), List.of(), null, Samples.NOON));
    }

    @Test
    void anotherTopicsRecordIsNotTakenForAReply() {
        assertThatThrownBy(() -> Wire.REPLY.read(Wire.DOUBT.json(Samples.doubt())))
                .hasMessageContaining("'status' is missing");
    }

    @ParameterizedTest
    @CsvSource({
        "'', false, JSON",
        "7b7d, true, JSON",
        "68656c6c6f, false, JSON",
        "0000, false, JSON",
        "c301, true, AVRO",
        "0000000007, false, REGISTRY",
        "0261, true, REGISTRY"
    })
    void aValueIsJsonUnlessItIsFramed(String hex, boolean header, Format format) {
        Headers headers = new RecordHeaders().add(Format.SCHEMA_ID_HEADER, header ? new byte[17] : null);

        assertThat(Format.detect(HexFormat.of().parseHex(hex), headers)).isEqualTo(format);
    }
}
