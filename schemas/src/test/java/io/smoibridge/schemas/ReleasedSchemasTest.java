package io.smoibridge.schemas;

import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.schemas.wire.Wire;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.SchemaCompatibility.SchemaCompatibilityType;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.message.BinaryMessageEncoder;
import org.apache.avro.util.RandomData;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Each release copies its schemas to a new folder under {@code released}, and none is ever edited. */
class ReleasedSchemasTest {
    static Stream<Arguments> released() throws IOException {
        List<Arguments> cases = new ArrayList<>();
        try (Stream<Path> releases = Files.list(Path.of("src/test/resources/released"))) {
            for (Path release : releases.toList()) {
                for (Wire<?> wire : List.of(Wire.REQUEST, Wire.REPLY, Wire.NOTIFICATION, Wire.DOUBT)) {
                    cases.add(Arguments.of(release.resolve(wire.schema().getName() + ".avsc"), wire));
                }
            }
        }
        return cases.stream();
    }

    @ParameterizedTest
    @MethodSource("released")
    void areCompatibleWithTodaysInBothDirections(Path file, Wire<?> wire) throws IOException {
        Schema released = new Schema.Parser().parse(file.toFile());

        assertThat(compatibility(wire.publishedSchema(), released)).isEqualTo(SchemaCompatibilityType.COMPATIBLE);
        assertThat(compatibility(released, wire.publishedSchema())).isEqualTo(SchemaCompatibilityType.COMPATIBLE);
    }

    /** Ledgers and topics hold single-object records for longer than a release lasts. */
    @ParameterizedTest
    @MethodSource("released")
    void stayReadableAsSingleObjects(Path file, Wire<?> wire) throws IOException {
        Schema released = new Schema.Parser().parse(file.toFile());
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

    private static SchemaCompatibilityType compatibility(Schema reader, Schema writer) {
        return SchemaCompatibility.checkReaderWriterCompatibility(reader, writer)
                .getType();
    }
}
