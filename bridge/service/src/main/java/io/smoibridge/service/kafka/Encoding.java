package io.smoibridge.service.kafka;

import io.smoibridge.schemas.wire.Format;
import io.smoibridge.schemas.wire.Wire;

/** A format with all that is needed to write it. The schema id counts for the registry's framing alone. */
public record Encoding(Format format, int schemaId) {

    public static final Encoding JSON = new Encoding(Format.JSON, 0);

    public <T> byte[] write(Wire<T> wire, T value) {
        return switch (format) {
            case JSON -> wire.json(value);
            case AVRO -> wire.avro(value);
            case REGISTRY -> wire.registry(value, schemaId);
        };
    }
}
