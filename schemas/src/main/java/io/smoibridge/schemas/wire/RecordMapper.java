package io.smoibridge.schemas.wire;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import org.apache.avro.Schema;

/** How one type of record is laid out in each format. Tests hold the Avro methods to what Avro itself does. */
interface RecordMapper<T> {
    /** Writes the fields, without the braces around them. */
    void writeJson(T value, JsonGenerator json) throws IOException;

    void writeAvro(T value, AvroOutput out);

    /** Makes a record from JSON, or from Avro of any schema. */
    T bind(Fields fields);

    /** Reads Avro of the current schema to its end. Records on the hot path have a shorter way. */
    default T readAvro(BoundedAvroDecoder in, Schema current) {
        Fields fields = Fields.record();
        AvroRecordParser.read(in, current, fields);
        return bind(fields);
    }
}
