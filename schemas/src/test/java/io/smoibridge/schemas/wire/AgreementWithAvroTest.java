package io.smoibridge.schemas.wire;

import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.Notification;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.Samples;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.avro.Schema;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificDatumWriter;
import org.junit.jupiter.api.Test;

class AgreementWithAvroTest {
    @Property(seed = "1", tries = 500)
    void requestsMatchAvrosOwnBytesAndSurviveEveryFormat(@ForAll long seed) throws IOException {
        Request request = new RandomRecords(seed).request();
        agree(Wire.REQUEST, request, request.toByteBuffer());
    }

    @Property(seed = "2", tries = 500)
    void repliesMatchAvrosOwnBytesAndSurviveEveryFormat(@ForAll long seed) throws IOException {
        Reply reply = new RandomRecords(seed).reply();
        agree(Wire.REPLY, reply, reply.toByteBuffer());
    }

    @Property(seed = "3", tries = 200)
    void eventsMatchAvrosOwnBytesAndSurviveEveryFormat(@ForAll long seed) throws IOException {
        Notification notification = new RandomRecords(seed).notification();
        agree(Wire.NOTIFICATION, notification, notification.toByteBuffer());
        Doubt doubt = new RandomRecords(seed).doubt();
        agree(Wire.DOUBT, doubt, doubt.toByteBuffer());
    }

    @Property(seed = "4", tries = 200)
    void blocksThatStateTheirSizeAreRead(@ForAll long seed) throws IOException {
        Request request = new RandomRecords(seed).request();
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        BinaryEncoder blocking = new EncoderFactory().configureBlockSize(64).blockingBinaryEncoder(bytes, null);
        new SpecificDatumWriter<Request>(request.getSchema(), request.getSpecificData()).write(request, blocking);
        blocking.flush();

        assertThat(Wire.REQUEST.read(bytes.toByteArray(), 0, request.getSchema()))
                .isEqualTo(request);
    }

    @Property(seed = "5", tries = 5000)
    void aDamagedRequestIsRefusedOrReadAsAvroReadsIt(@ForAll long seed) throws IOException {
        byte[] damaged = damage(Wire.REQUEST.avro(Samples.request()), seed);
        Request ours;
        try {
            ours = Wire.REQUEST.read(damaged);
        } catch (BadRecordException e) {
            assertThat(e.getMessage()).isNotBlank();
            return;
        }
        Request theirs = Request.fromByteBuffer(ByteBuffer.wrap(damaged));
        assertThat(ours).isEqualTo(Wire.REQUEST.read(Wire.REQUEST.avro(theirs)));
    }

    @Property(seed = "6", tries = 5000)
    void damagedJsonIsRefusedOrGivesARequestThatIsInNormalForm(@ForAll long seed) {
        Request read;
        try {
            read = Wire.REQUEST.read(damage(Wire.REQUEST.json(Samples.request()), seed));
        } catch (BadRecordException e) {
            assertThat(e.getMessage()).isNotBlank().doesNotContain("\n");
            return;
        }
        assertThat(Wire.REQUEST.read(Wire.REQUEST.avro(read))).isEqualTo(read);
    }

    @Test
    void aCollectionThatWasNeverSetIsWrittenAsEmpty() {
        byte[] value = Wire.NOTIFICATION.avro(new Notification("X", null, null, null, Samples.NOON));

        assertThat(Wire.NOTIFICATION.read(value))
                .isEqualTo(new Notification("X", Map.of(), List.of(), null, Samples.NOON));
    }

    private static byte[] damage(byte[] value, long seed) {
        Random random = new Random(seed);
        for (int i = random.nextInt(3); i >= 0; i--) {
            value[random.nextInt(value.length)] = (byte) random.nextInt();
        }
        return random.nextInt(4) == 0 ? Arrays.copyOf(value, random.nextInt(value.length)) : value;
    }

    private static <T> void agree(Wire<T> wire, T record, ByteBuffer avros) {
        byte[] expected = new byte[avros.remaining()];
        avros.get(expected);
        Schema sameButUnfamiliar =
                new Schema.Parser().parse(wire.publishedSchema().toString());
        sameButUnfamiliar.addProp("connect.version", 1);

        // The registry's framing, unlike a single object, is always in the current version.
        byte[] framed = wire.registry(record, 7);

        assertThat(Arrays.copyOfRange(framed, 5, framed.length))
                .isEqualTo(Arrays.copyOfRange(expected, 10, expected.length));
        assertThat(wire.read(expected)).isEqualTo(record);
        assertThat(wire.read(wire.json(record))).isEqualTo(record);
        assertThat(wire.read(framed, 5, wire.publishedSchema())).isEqualTo(record);
        assertThat(wire.read(framed, 5, sameButUnfamiliar)).isEqualTo(record);
    }
}
