package io.smoibridge.schemas.wire;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import org.apache.avro.Schema;

/**
 * Maps one generated class to and from each format. Requests and replies override the Avro methods with code that
 * {@code AvroLibraryBenchmark} times against Avro's own, and that tests hold to Avro's bytes.
 */
interface RecordMapper<T> {
    /** Writes the fields, without the braces around them. */
    void writeJson(T value, JsonGenerator json) throws IOException;

    /** Writes Avro of the current schema. */
    default void writeAvro(T value, AvroOutput out, AvroRecordWriter current) {
        current.append(value, out);
    }

    /** Makes a record from JSON, or from Avro of any schema. */
    T bind(Fields fields);

    /** Reads Avro of the current schema to its end. */
    default T readAvro(BoundedAvroDecoder in, Schema current) {
        Fields fields = Fields.record();
        AvroRecordParser.read(in, current, fields);
        return bind(fields);
    }
}
