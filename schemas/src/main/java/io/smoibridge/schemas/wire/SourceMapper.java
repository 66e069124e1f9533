package io.smoibridge.schemas.wire;

import com.fasterxml.jackson.core.JsonGenerator;
import io.smoibridge.schemas.Source;
import java.io.IOException;

/** The source record inside a reply or a doubt. */
final class SourceMapper {
    private SourceMapper() {}

    static void writeJson(Source source, JsonGenerator json) throws IOException {
        json.writeObjectFieldStart("source");
        json.writeStringField("topic", source.getTopic());
        json.writeNumberField("partition", source.getPartition());
        json.writeNumberField("offset", source.getOffset());
        json.writeEndObject();
    }

    static void writeAvro(Source source, AvroOutput out) {
        out.writeString(source.getTopic());
        out.writeLong(source.getPartition());
        out.writeLong(source.getOffset());
    }

    static Source readAvro(BoundedAvroDecoder in) {
        return new Source(in.readString(), in.readInt(), in.readLong());
    }

    static Source bind(FieldReader owner) {
        FieldReader source = owner.object("source");
        return new Source(source.text("topic"), source.integer("partition"), source.number("offset"));
    }
}
