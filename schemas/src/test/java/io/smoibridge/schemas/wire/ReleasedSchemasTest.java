package io.smoibridge.schemas.wire;

import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.schemas.Samples;
import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.SchemaCompatibility.SchemaCompatibilityType;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.message.BinaryMessageDecoder;
import org.apache.avro.message.BinaryMessageEncoder;
import org.apache.avro.util.RandomData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.FieldSource;
import org.junit.jupiter.params.provider.MethodSource;

/** A release that changes a schema copies it to a new folder under {@code released}, and none is ever edited. */
class ReleasedSchemasTest {
    private static final File FOLDER = new File("src/main/resources/io/smoibridge/schemas/released");
    private static final List<Wire<?>> WIRES =
            List.of(Wire.REQUEST, Wire.REPLY, Wire.NOTIFICATION, Wire.DOUBT, Wire.JOURNAL_ENTRY);

    static Stream<Arguments> released() {
        return SchemaHistory.RELEASES.stream()
                .flatMap(release -> WIRES.stream().map(wire -> Arguments.of(release, wire)));
    }

    @Test
    void areAllKeptUnchanged() throws IOException {
        StringBuilder found = new StringBuilder();
        for (String release : SchemaHistory.RELEASES) {
            found.append(release);
            for (Wire<?> wire : release.equals("1.0.0") ? WIRES.subList(0, 4) : WIRES) {
                byte[] prefix = new SchemaVersion(schema(release, wire)).prefix();
                found.append(' ').append(HexFormat.of().formatHex(prefix, 2, prefix.length));
            }
            found.append('\n');
        }

        assertThat(found.toString()).isEqualTo(String.join("\n", SchemaHistory.INDEX) + "\n");
        assertThat(FOLDER.listFiles(File::isDirectory))
                .extracting(File::getName)
                .containsExactlyInAnyOrderElementsOf(SchemaHistory.RELEASES);
    }

    /** Otherwise a version could ship unrecorded, and the change after it would leave its records unreadable. */
    @ParameterizedTest
    @FieldSource("WIRES")
    void endWithTodays(Wire<?> wire) throws IOException {
        String newest = SchemaHistory.RELEASES.get(SchemaHistory.RELEASES.size() - 1);

        assertThat(wire.publishedSchema())
                .withFailMessage(
                        "%s.avsc has changed. Copy it to a new folder in %s, and add that to index.txt there.",
                        wire.schema().getName(), FOLDER)
                .isEqualTo(schema(newest, wire));
    }

    @ParameterizedTest
    @MethodSource("released")
    void areCompatibleWithTodaysInBothDirections(String release, Wire<?> wire) throws IOException {
        Schema released = schema(release, wire);

        assertThat(compatibility(wire.publishedSchema(), released)).isEqualTo(SchemaCompatibilityType.COMPATIBLE);
        assertThat(compatibility(released, wire.publishedSchema())).isEqualTo(SchemaCompatibilityType.COMPATIBLE);
    }

    /** A fingerprint does not cover logical types, so a new unit for a timestamp would be misread in silence. */
    @ParameterizedTest
    @MethodSource("released")
    void shareTodaysFingerprintOnlyIfTheyAreTodays(String release, Wire<?> wire) throws IOException {
        Schema released = schema(release, wire);

        assertThat(new SchemaVersion(released).isPrefixOf(new SchemaVersion(wire.schema()).prefix()))
                .isEqualTo(released.equals(wire.publishedSchema()));
    }

    /** Ledgers and topics hold single-object records for longer than a release lasts. */
    @ParameterizedTest
    @MethodSource("released")
    void stayReadableAsSingleObjects(String release, Wire<?> wire) throws IOException {
        Schema released = schema(release, wire);
        GenericRecord record =
                (GenericRecord) new RandomData(released, 1, 7).iterator().next();
        record.put("command", "DISP PPS ACNTINFO");
        if (released.getName().equals("Request")) {
            record.put("requestId", "a");
            record.put("params", Map.of("MSISDN", "139"));
            record.put("deadline", null);
        }
        byte[] value = new BinaryMessageEncoder<>(GenericData.get(), released)
                .encode(record)
                .array();

        assertThat(((GenericRecord) wire.read(value)).get("command")).isEqualTo("DISP PPS ACNTINFO");
    }

    @Test
    void theOldestReadsWhatIsStoredAndPublished() throws IOException {
        String oldest = SchemaHistory.RELEASES.get(0);

        assertThat(readAs(oldest, Wire.REPLY, Wire.REPLY.avro(Samples.reply())).get("status"))
                .hasToString("PARTIAL");
        assertThat(readAs(oldest, Wire.DOUBT, Wire.DOUBT.avro(Samples.doubt())).get("state"))
                .hasToString("APPLIED");
        assertThat(readAs(oldest, Wire.NOTIFICATION, Wire.NOTIFICATION.avro(Samples.notification()))
                        .get("command"))
                .hasToString("PPS LOWBAL");
    }

    /** The reader knows its own release's schemas and those before them, and no later ones. */
    @ParameterizedTest
    @FieldSource("io.smoibridge.schemas.wire.SchemaHistory#RELEASES")
    void eachReadsTheReplyToItsRequest(String release) throws IOException {
        byte[] request = new SchemaVersion(schema(release, Wire.REQUEST)).prefix();
        byte[] reply = Wire.replyTo(request).avro(Samples.reply());

        assertThat(readAs(release, Wire.REPLY, reply).get("status")).hasToString("PARTIAL");
    }

    private static GenericRecord readAs(String release, Wire<?> wire, byte[] value) throws IOException {
        BinaryMessageDecoder<GenericRecord> decoder =
                new BinaryMessageDecoder<>(GenericData.get(), schema(release, wire));
        for (String earlier : SchemaHistory.RELEASES.subList(0, SchemaHistory.RELEASES.indexOf(release))) {
            decoder.addSchema(schema(earlier, wire));
        }
        return decoder.decode(ByteBuffer.wrap(value));
    }

    private static Schema schema(String release, Wire<?> wire) {
        return SchemaHistory.released(release, wire.schema().getName());
    }

    private static SchemaCompatibilityType compatibility(Schema reader, Schema writer) {
        return SchemaCompatibility.checkReaderWriterCompatibility(reader, writer)
                .getType();
    }
}
