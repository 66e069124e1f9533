package io.smoibridge.schemas.wire;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.data.TimeConversions;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.Encoder;
import org.apache.avro.io.EncoderFactory;
import org.jspecify.annotations.Nullable;

/**
 * Avro's writer, made to write today's records in any version of their schema. It takes fields by name, not by position,
 * and so leaves out those that the version lacks. Thread-safe.
 */
final class AvroRecordWriter extends GenericDatumWriter<Object> {
    AvroRecordWriter(Schema version) {
        super(version, withInstants());
    }

    void append(Object record, AvroOutput out) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try {
            write(record, EncoderFactory.get().directBinaryEncoder(bytes, null));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        out.writeRaw(bytes.toByteArray());
    }

    private static GenericData withInstants() {
        GenericData data = new GenericData();
        data.addLogicalTypeConversion(new TimeConversions.TimestampMillisConversion());
        return data;
    }

    @Override
    protected void writeField(Object record, Schema.Field field, Encoder out, Object state) throws IOException {
        Object value = ((GenericRecord) record).get(field.name());
        write(field.schema(), value == null ? unset(field.schema()) : value, out);
    }

    /** A symbol that the version lacks becomes the enum's default, as it would in Avro's own resolution. */
    @Override
    protected void writeEnum(Schema type, Object symbol, Encoder out) throws IOException {
        String name = symbol.toString();
        out.writeEnum(type.getEnumOrdinal(type.hasEnumSymbol(name) ? name : type.getEnumDefault()));
    }

    /** A collection that was never set is written as empty, as in JSON. */
    private static @Nullable Object unset(Schema type) {
        return switch (type.getType()) {
            case MAP -> Map.of();
            case ARRAY -> List.of();
            default -> null;
        };
    }
}
