package io.smoibridge.schemas.wire;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.DecoderFactory;

/** Builds the wires of a later release, whose records have more fields than the generated classes. */
final class NextRelease {
    private NextRelease() {}

    /** The field goes first, so that whatever relies on positions goes wrong. */
    static Schema withField(Schema schema, String name) {
        List<Schema.Field> fields = new ArrayList<>();
        Schema optionalText =
                SchemaBuilder.unionOf().nullType().and().stringType().endUnion();
        fields.add(new Schema.Field(name, optionalText, null, Schema.Field.NULL_DEFAULT_VALUE));
        schema.getFields().forEach(field -> fields.add(new Schema.Field(field, field.schema())));
        return Schema.createRecord(schema.getName(), null, schema.getNamespace(), false, fields);
    }

    /** Takes a schema for each release, oldest first. */
    static Wire<GenericRecord> requests(Schema... releases) {
        SchemaHistory history = history(releases);
        return Wire.writingCurrent(history, new GenericMapper(history.published()), RequestLimits.MAX_BYTES);
    }

    static Wire<GenericRecord> replies(Schema... releases) {
        SchemaHistory history = history(releases);
        return Wire.writingOldest(history, new GenericMapper(history.published()));
    }

    /** Today's record as the later release holds it, with {@code field} set. */
    static <T> GenericRecord upgrade(Wire<T> today, T record, Schema next, String field, String value) {
        byte[] framed = today.registry(record, 0);
        int start = Wire.REGISTRY_PREFIX;
        try {
            GenericRecord upgraded = new GenericDatumReader<GenericRecord>(today.publishedSchema(), next)
                    .read(null, DecoderFactory.get().binaryDecoder(framed, start, framed.length - start, null));
            upgraded.put(field, value);
            return upgraded;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static SchemaHistory history(Schema... releases) {
        Schema current = releases[releases.length - 1];
        return new SchemaHistory(List.of(releases), current, current);
    }

    /** Stands in for the mapper of a class that is not generated yet. Nested values stay as they were decoded. */
    private record GenericMapper(Schema schema) implements RecordMapper<GenericRecord> {
        @Override
        public GenericRecord bind(Fields fields) {
            GenericRecord record = new GenericData.Record(schema);
            schema.getFields().forEach(field -> record.put(field.pos(), fields.find(field.name())));
            return record;
        }

        @Override
        public void writeJson(GenericRecord value, JsonGenerator json) {
            throw new UnsupportedOperationException("JSON has no versions");
        }
    }
}
