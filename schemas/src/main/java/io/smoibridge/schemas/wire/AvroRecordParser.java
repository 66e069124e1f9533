package io.smoibridge.schemas.wire;

import io.smoibridge.schemas.wire.Fields.Unusable;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.LogicalType;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * Reads a record of any writer schema into {@link Fields}, with work in proportion to its bytes. Avro's own schema
 * resolution would skip unknown fields in silence, keep the last of two equal keys and insist on our record names.
 * Owned by the thread that reads the record.
 */
final class AvroRecordParser {
    private static final int FREE_VALUES = 1024;
    private static final int VALUES_PER_BYTE = 2;

    private final BoundedAvroDecoder in;

    /** Nulls and empty records take no bytes, so the bytes alone would not bound the work. */
    private long valuesLeft;

    private AvroRecordParser(BoundedAvroDecoder in) {
        this.in = in;
        this.valuesLeft = FREE_VALUES + VALUES_PER_BYTE * (long) Math.min(in.remaining(), Wire.MAX_BYTES);
    }

    /** Fills {@code record} as it goes, so that after a failure it still holds the fields before the fault. */
    static void read(BoundedAvroDecoder in, Schema writer, Fields record) {
        Schema schema = writer.isUnion() ? branch(in, writer) : writer;
        if (schema.getType() != Schema.Type.RECORD) {
            throw BadRecordException.malformed(
                    "The writer's schema is of type " + schema.getType().getName() + ". Write an Avro record.");
        }
        new AvroRecordParser(in).readRecord(schema, record, 1);
        in.expectEnd();
    }

    private static Schema branch(BoundedAvroDecoder in, Schema union) {
        return union.getTypes().get(in.readIndex(union.getTypes().size()));
    }

    private @Nullable Object readValue(Schema schema, int depth) {
        if (--valuesLeft < 0) {
            throw BadRecordException.tooLarge(
                    "The Avro record declares far more values than it has bytes. Leave out the empty ones.");
        }
        return switch (schema.getType()) {
            case NULL -> null;
            case BOOLEAN -> in.readBoolean();
            case INT -> number(in.readInt(), schema.getLogicalType());
            case LONG -> number(in.readLong(), schema.getLogicalType());
            case FLOAT -> skip(Float.BYTES, Unusable.FLOAT);
            case DOUBLE -> skip(Double.BYTES, Unusable.FLOAT);
            case BYTES -> skip(in.readLong(), Unusable.BINARY);
            case FIXED -> skip(schema.getFixedSize(), Unusable.BINARY);
            case STRING -> in.readString();
            case ENUM ->
                schema.getEnumSymbols().get(in.readIndex(schema.getEnumSymbols().size()));
            case UNION -> readValue(branch(in, schema), depth);
            case RECORD -> readRecord(schema, Fields.record(), deeper(depth));
            case MAP -> readMap(schema.getValueType(), deeper(depth));
            case ARRAY -> readArray(schema.getElementType(), deeper(depth));
        };
    }

    private Fields readRecord(Schema schema, Fields record, int depth) {
        for (Schema.Field field : schema.getFields()) {
            record.add(field.name(), readValue(field.schema(), depth));
        }
        return record;
    }

    private Fields readMap(Schema values, int depth) {
        Fields map = Fields.object();
        for (int count = in.readBlock(); count > 0; count = in.readBlock()) {
            for (int i = 0; i < count; i++) {
                map.add(in.readString(), readValue(values, depth));
            }
        }
        return map;
    }

    private List<@Nullable Object> readArray(Schema items, int depth) {
        List<@Nullable Object> list = new ArrayList<>();
        for (int count = in.readBlock(); count > 0; count = in.readBlock()) {
            for (int i = 0; i < count; i++) {
                list.add(readValue(items, depth));
            }
        }
        return list;
    }

    private static Object number(long value, @Nullable LogicalType type) {
        if (type == null) {
            return value;
        }
        return switch (type.getName()) {
            case "timestamp-millis" -> Instant.ofEpochMilli(value);
            case "timestamp-micros" -> Instant.EPOCH.plus(value, ChronoUnit.MICROS);
            case "timestamp-nanos" -> Instant.EPOCH.plusNanos(value);
            default -> Unusable.LOCAL_TIME;
        };
    }

    private Unusable skip(long length, Unusable kind) {
        in.skip(length);
        return kind;
    }

    private static int deeper(int depth) {
        if (depth >= RequestLimits.MAX_DEPTH) {
            throw BadRecordException.tooDeep();
        }
        return depth + 1;
    }
}
