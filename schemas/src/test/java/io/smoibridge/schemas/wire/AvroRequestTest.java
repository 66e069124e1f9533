package io.smoibridge.schemas.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.Samples;
import io.smoibridge.schemas.wire.BadRecordException.Code;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.HexFormat;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.generic.GenericRecordBuilder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AvroRequestTest {
    /** The id "a" and the command "X". */
    private static final String HEAD = "0261" + "0258";

    @Test
    void aCallersOwnSchemaNeedsOnlyTheSameFieldNames() {
        GenericRecord record =
                record("{'name': 'params', 'type': {'type': 'map', 'values': 'string'}}", Map.of("msisdn", "139"));

        assertThat(read(record)).isEqualTo(new Request("a", "X", Map.of("MSISDN", "139"), null, false));
    }

    @Test
    void aNewerFieldPassesOnlyWhenNull() {
        String field = "{'name': 'priority', 'type': ['null', 'int']}";

        assertThat(read(record(field, null)).getRequestId()).isEqualTo("a");
        assertThatThrownBy(() -> read(record(field, 0))).hasMessageContaining("unknown field 'priority'");
    }

    @Test
    void aDeadlineKeepsTheWritersUnit() {
        Schema micros = new Schema.Parser()
                .parse(Wire.REQUEST.publishedSchema().toString().replace("timestamp-millis", "timestamp-micros"));
        GenericRecord record = new GenericRecordBuilder(micros)
                .set("requestId", "a")
                .set("command", "X")
                .set("deadline", Samples.NOON.toEpochMilli() * 1000)
                .build();

        assertThat(read(record).getDeadline()).isEqualTo(Samples.NOON);
    }

    @Test
    void aDeadlineInSecondsIsRefused() {
        Request request = new Request("a", "X", Map.of(), Instant.ofEpochMilli(Samples.NOON.getEpochSecond()), false);

        assertThatThrownBy(() -> Wire.REQUEST.read(Wire.REQUEST.avro(request)))
                .hasMessageContaining("'deadline' looks like epoch seconds");
    }

    @Test
    void aDoubleIsNeverRounded() {
        GenericRecord record =
                record("{'name': 'params', 'type': {'type': 'map', 'values': 'double'}}", Map.of("INCRMENT", 5.0));

        assertThatThrownBy(() -> read(record)).hasMessageContainingAll("INCRMENT holds an Avro float", "as a string");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            04 02410402 02410404 00 0000    | INVALID   | A is given twice
            02 02410402 02 026100 00 0000   | INVALID   | A is given twice
            00 0000 00                      | MALFORMED | 1 trailing bytes
            00 00                           | MALFORMED | ends too soon
            00 0002                         | MALFORMED | neither 0 nor 1
            00 0400                         | MALFORMED | union branch
            02 0241 0202e9 00 0000          | MALFORMED | not valid UTF-8
            02 0241 02 8080808008           | MALFORMED | cannot hold
            02 0241 02 01                   | MALFORMED | cannot hold
            02 0241 08 feffffff0f           | MALFORMED | cannot hold
            ffffffffffffffffff01 00         | MALFORMED | cannot hold
            02 0241 04 ffffffffffffffffff7f | MALFORMED | more than 64 bits
            """)
    void aBrokenBodyIsRefusedAndKeepsItsId(String hex, Code code, String message) {
        BadRecordException refusal = refusal(HEAD + hex, Wire.REQUEST.schema());

        assertThat(refusal).hasMessageContaining(message);
        assertThat(refusal.code()).isEqualTo(code);
        assertThat(refusal.requestId()).isEqualTo("a");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'bytes'                                            | 8080808008 | cannot hold
            {'type': 'fixed', 'name': 'F', 'size': 2000000000} | 00         | cannot hold
            {'type': 'array', 'items': 'null'}                 | feffffff0f | cannot hold
            {'type': 'map', 'values': 'long'}                  | feffffff0f | cannot hold
            'TopUp'                                            | 00000000000000000000000000000000000000000000000000000000000000000000 | nested more than
            {'type': 'record', 'name': 'R', 'fields': [{'name': 'r', 'type': 'R'}]} | 00 | nested more than
            """)
    void aTinyRecordCannotDeclareAHugeUnknownField(String type, String hex, String message) {
        BadRecordException refusal = refusal(HEAD + hex, schema("{'name': 'extra', 'type': " + type + "}"));

        assertThat(refusal).hasMessageContaining(message);
        assertThat(refusal.requestId()).isEqualTo("a");
    }

    @Test
    void aSchemaCannotMultiplyValuesThatTakeNoBytes() {
        Schema wide = Schema.create(Schema.Type.NULL);
        for (int level = 0; level < 6; level++) {
            SchemaBuilder.FieldAssembler<Schema> fields =
                    SchemaBuilder.record("Level" + level).fields();
            for (int i = 0; i < 10; i++) {
                fields = fields.name("f" + i).type(wide).noDefault();
            }
            wide = fields.endRecord();
        }

        assertThat(refusal(HEAD, schema("{'name': 'extra', 'type': " + wide + "}")))
                .hasMessageContaining("far more values than it has bytes");
    }

    @Test
    void anUnknownFingerprintIsRefusedWithItsMend() {
        assertThatThrownBy(() -> Wire.REQUEST.read(Wire.REPLY.avro(Samples.reply())))
                .hasMessageContaining("fingerprint")
                .hasMessageContaining("Request.avsc")
                .hasMessageContaining(HexFormat.ofDelimiter(" ")
                        .withUpperCase()
                        .formatHex(Wire.REQUEST.avro(Samples.request()), 0, 10));
    }

    @Test
    void aDeadlineThatWasInferredAsAFloatIsRefusedWithItsMend() {
        GenericRecord record = new GenericRecordBuilder(SchemaBuilder.record("Inferred")
                        .fields()
                        .requiredString("requestId")
                        .requiredString("command")
                        .requiredFloat("deadline")
                        .endRecord())
                .set("requestId", "a")
                .set("command", "X")
                .set("deadline", (float) Samples.NOON.toEpochMilli())
                .build();

        assertThatThrownBy(() -> read(record))
                .hasMessageContainingAll("'deadline' is an Avro float", "timestamp-millis", "send it as a string");
    }

    /** Python's avro keeps the braces around a long that had a logical type, where the specification drops them. */
    @Test
    void pythonsFingerprintIsRefusedWithTheRightBytesAndTheRequestsId() {
        String canonical = SchemaNormalization.toParsingForm(Wire.REQUEST.schema())
                .replace("[\"null\",\"long\"]", "[\"null\",{\"type\":\"long\"}]");
        byte[] value = Wire.REQUEST.avro(Samples.request());
        ByteBuffer.wrap(value)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putLong(2, SchemaNormalization.fingerprint64(canonical.getBytes(UTF_8)));

        BadRecordException refusal = catchThrowableOfType(BadRecordException.class, () -> Wire.REQUEST.read(value));

        assertThat(refusal).hasMessageContainingAll("C3 01 9D 84 00 98 72 69 0B 0B", "Python");
        assertThat(refusal.requestId()).isEqualTo("order-1");
    }

    @Test
    void anOversizedRecordKeepsItsId() {
        byte[] value =
                Wire.REQUEST.avro(new Request("a", "X", Map.of("C", "x".repeat(RequestLimits.MAX_BYTES)), null, false));
        BadRecordException refusal = catchThrowableOfType(BadRecordException.class, () -> Wire.REQUEST.read(value));

        assertThat(refusal.code()).isEqualTo(Code.TOO_LARGE);
        assertThat(refusal.requestId()).isEqualTo("a");
    }

    private static Schema schema(String lastField) {
        String json = """
                {'type': 'record', 'name': 'TopUp', 'namespace': 'com.example', 'fields': [
                  {'name': 'requestId', 'type': 'string'}, {'name': 'command', 'type': 'string'},
                """ + lastField + "]}";
        return new Schema.Parser().parse(json.replace('\'', '"'));
    }

    private static GenericRecord record(String lastField, Object value) {
        GenericRecord record = new GenericData.Record(schema(lastField));
        record.put(0, "a");
        record.put(1, "X");
        record.put(2, value);
        return record;
    }

    private static Request read(GenericRecord record) {
        return Wire.REQUEST.read(Samples.body(record), 0, record.getSchema());
    }

    private static BadRecordException refusal(String hex, Schema writer) {
        byte[] body = HexFormat.of().parseHex(hex.replace(" ", ""));
        return catchThrowableOfType(BadRecordException.class, () -> Wire.REQUEST.read(body, 0, writer));
    }
}
