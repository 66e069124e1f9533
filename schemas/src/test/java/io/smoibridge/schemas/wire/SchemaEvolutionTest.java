package io.smoibridge.schemas.wire;

import static io.smoibridge.schemas.wire.NextRelease.upgrade;
import static io.smoibridge.schemas.wire.NextRelease.withField;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.Notification;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Samples;
import io.smoibridge.schemas.Status;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.message.BinaryMessageDecoder;
import org.junit.jupiter.api.Test;

/** Today's release meets a later one. The generated classes' own decoders stand for it: they know one fingerprint. */
class SchemaEvolutionTest {
    private static final Schema REQUEST_1 = Wire.REQUEST.publishedSchema();
    private static final Schema REQUEST_2 = withField(REQUEST_1, "addedOption");
    private static final Schema REPLY_1 = Wire.REPLY.publishedSchema();
    private static final Schema REPLY_2 = withField(REPLY_1, "addedDetail");

    private final Wire<GenericRecord> requests = NextRelease.requests(REQUEST_1, REQUEST_2);
    private final Wire<GenericRecord> replies = NextRelease.replies(REPLY_1, REPLY_2);
    private final byte[] oldRequest = Wire.REQUEST.avro(Samples.request());
    private final byte[] newRequest =
            requests.avro(upgrade(Wire.REQUEST, Samples.request(), REQUEST_2, "addedOption", "urgent"));
    private final GenericRecord reply = upgrade(Wire.REPLY, Samples.reply(), REPLY_2, "addedDetail", "east");

    @Test
    void anOldCallerIsReadAndAnsweredInItsOwnVersion() throws IOException {
        GenericRecord request = requests.read(oldRequest);

        assertThat(request.get("requestId")).isEqualTo("order-1");
        assertThat(request.get("deadline")).isEqualTo(Samples.NOON);
        assertThat(request.get("addedOption")).isNull();
        assertThat(readAsToday(replies.answering(requests, oldRequest).avro(reply)))
                .isEqualTo(Samples.reply());
    }

    @Test
    void aNewCallersFieldsTravelBothWays() throws IOException {
        byte[] answer = replies.answering(requests, newRequest).avro(reply);

        assertThat(requests.read(newRequest).get("addedOption")).isEqualTo("urgent");
        assertThat(replies.read(answer).get("addedDetail")).isEqualTo("east");
        assertThat(new BinaryMessageDecoder<GenericRecord>(GenericData.get(), REPLY_2).decode(answer))
                .isEqualTo(reply);
    }

    @Test
    void anOldBridgeRefusesANewRequestInAReplyThatItsSenderReads() {
        assertThatThrownBy(() -> Wire.REQUEST.read(newRequest)).hasMessageContaining("fingerprint");

        Wire<GenericRecord> oldBridge =
                NextRelease.replies(REPLY_1).answering(NextRelease.requests(REQUEST_1), newRequest);
        GenericRecord answer = replies.read(oldBridge.avro(Samples.reply()));

        assertThat(answer.get("status")).isEqualTo("PARTIAL");
        assertThat(answer.get("addedDetail")).isNull();
    }

    @Test
    void aReleaseThatChangesOnlyTheReplyGoesOnAnsweringInTheOldOne() throws IOException {
        Wire<GenericRecord> unchanged = NextRelease.requests(REQUEST_1, REQUEST_1);

        assertThat(readAsToday(replies.answering(unchanged, oldRequest).avro(reply)))
                .isEqualTo(Samples.reply());
    }

    @Test
    void aRequestOfAMiddleReleaseGetsThatReleasesReply() throws IOException {
        Schema third = withField(REPLY_2, "laterDetail");
        Wire<GenericRecord> answering = NextRelease.replies(REPLY_1, REPLY_2, third)
                .answering(NextRelease.requests(REQUEST_1, REQUEST_2, REQUEST_2), newRequest);
        GenericRecord latest = upgrade(Wire.REPLY, Samples.reply(), third, "addedDetail", "east");

        assertThat(new BinaryMessageDecoder<GenericRecord>(GenericData.get(), REPLY_2).decode(answering.avro(latest)))
                .isEqualTo(reply);
    }

    @Test
    void aRequestWithNoKnownFingerprintIsAnsweredInTheOldestVersion() {
        byte[][] values = {null, {}, Arrays.copyOf(newRequest, 9), Wire.REQUEST.json(Samples.request())};

        assertThat(Arrays.asList(values)).allSatisfy(value -> assertThat(replies.answering(requests, value))
                .isSameAs(replies));
    }

    @Test
    void anOldInstanceReadsWhatANewOneStoresAndPublishes() throws IOException {
        assertThat(readAsToday(replies.avro(reply))).isEqualTo(Samples.reply());
        assertThat(Doubt.fromByteBuffer(writtenLater(Wire.DOUBT, Samples.doubt())))
                .isEqualTo(Samples.doubt());
        assertThat(Notification.fromByteBuffer(writtenLater(Wire.NOTIFICATION, Samples.notification())))
                .isEqualTo(Samples.notification());
    }

    @Test
    void aStatusThatTheOldVersionLacksIsWrittenAsUnknown() throws IOException {
        Schema next =
                new Schema.Parser().parse(REPLY_2.toString().replace("[\"SUCCEEDED\"", "[\"QUEUED\",\"SUCCEEDED\""));
        Wire<GenericRecord> wire = NextRelease.replies(REPLY_1, next);
        GenericRecord record = upgrade(Wire.REPLY, Samples.reply(), next, "addedDetail", "east");
        assertThat(readAsToday(wire.avro(record)).getStatus()).isEqualTo(Status.PARTIAL);

        record.put("status", new GenericData.EnumSymbol(next.getField("status").schema(), "QUEUED"));
        assertThat(readAsToday(wire.avro(record)).getStatus()).isEqualTo(Status.UNKNOWN);
    }

    @Test
    void registryFramingCarriesTheNewReplyAndAnOldCallerReadsIt() {
        byte[] framed = replies.registry(reply, 7);

        assertThat(replies.read(framed, Wire.REGISTRY_PREFIX, REPLY_2).get("addedDetail"))
                .isEqualTo("east");
        assertThat(Wire.REPLY.read(framed, Wire.REGISTRY_PREFIX, REPLY_2)).isEqualTo(Samples.reply());
    }

    private static <T> ByteBuffer writtenLater(Wire<T> today, T record) {
        Schema next = withField(today.publishedSchema(), "addedDetail");
        return ByteBuffer.wrap(NextRelease.replies(today.publishedSchema(), next)
                .avro(upgrade(today, record, next, "addedDetail", "east")));
    }

    private static Reply readAsToday(byte[] value) throws IOException {
        return Reply.fromByteBuffer(ByteBuffer.wrap(value));
    }
}
