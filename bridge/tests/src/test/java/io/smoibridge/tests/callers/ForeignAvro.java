package io.smoibridge.tests.callers;

import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.harness.stack.Requests;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.generic.GenericRecordBuilder;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;

/** A caller with schemas of its own, on Avro's generic classes and none of ours. */
record ForeignAvro(Apicurio registry, String subject) {
    private static final int PREFIX = 5;

    /** The fields that a request cannot do without, to which a test may add. */
    static SchemaBuilder.FieldAssembler<Schema> leastRequest(String name) {
        return SchemaBuilder.record(name)
                .namespace("com.example")
                .fields()
                .requiredString("command")
                .requiredString("requestId")
                .name("params")
                .type()
                .map()
                .values()
                .stringType()
                .noDefault();
    }

    static GenericRecordBuilder topUp(Schema schema, String id, String msisdn) {
        return new GenericRecordBuilder(schema)
                .set("requestId", id)
                .set("command", Requests.TOP_UP)
                .set("params", Map.of("MSISDN", msisdn, "INCRMENT", "5", "COMMENT", id));
    }

    /** Registers the record's schema, and frames the record with its id. */
    byte[] write(GenericRecord record) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        bytes.writeBytes(ByteBuffer.allocate(PREFIX)
                .putInt(1, registry.register(subject, record.getSchema()))
                .array());
        BinaryEncoder encoder = EncoderFactory.get().directBinaryEncoder(bytes, null);
        new GenericDatumWriter<GenericRecord>(record.getSchema()).write(record, encoder);
        return bytes.toByteArray();
    }

    GenericRecord read(byte[] value, Schema reader) throws IOException {
        assertThat(value[0]).as("the framing's first byte").isZero();
        Schema writer = registry.schemaWithId(ByteBuffer.wrap(value).getInt(1));
        return new GenericDatumReader<GenericRecord>(writer, reader)
                .read(null, DecoderFactory.get().binaryDecoder(value, PREFIX, value.length - PREFIX, null));
    }
}
