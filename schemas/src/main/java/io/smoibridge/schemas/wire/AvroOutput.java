package io.smoibridge.schemas.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Writes Avro's binary encoding into a growing array. Owned by the thread that writes the record. */
final class AvroOutput {
    private static final int MAX_VARINT = 10;

    private byte[] bytes = new byte[256];
    private int size;

    void writeRaw(byte[] raw) {
        reserve(raw.length);
        System.arraycopy(raw, 0, bytes, size, raw.length);
        size += raw.length;
    }

    void writeLong(long value) {
        reserve(MAX_VARINT);
        long rest = (value << 1) ^ (value >> 63);
        while ((rest & ~0x7FL) != 0) {
            bytes[size++] = (byte) (rest | 0x80);
            rest >>>= 7;
        }
        bytes[size++] = (byte) rest;
    }

    void writeBoolean(boolean value) {
        reserve(1);
        bytes[size++] = (byte) (value ? 1 : 0);
    }

    void writeString(String text) {
        byte[] utf8 = text.getBytes(UTF_8);
        writeLong(utf8.length);
        writeRaw(utf8);
    }

    /** Writes the branch of a union of null and one other type. */
    void writePresent(boolean present) {
        writeLong(present ? 1 : 0);
    }

    void writeOptional(@Nullable String text) {
        writePresent(text != null);
        if (text != null) {
            writeString(text);
        }
    }

    void writeOptional(@Nullable Integer number) {
        writePresent(number != null);
        if (number != null) {
            writeLong(number);
        }
    }

    void writeOptional(@Nullable Instant instant) {
        writePresent(instant != null);
        if (instant != null) {
            writeLong(instant.toEpochMilli());
        }
    }

    <V> void writeMap(@Nullable Map<String, V> map, BiConsumer<AvroOutput, V> writeValue) {
        if (map != null && !map.isEmpty()) {
            writeLong(map.size());
            for (Map.Entry<String, V> entry : map.entrySet()) {
                writeString(entry.getKey());
                writeValue.accept(this, entry.getValue());
            }
        }
        writeLong(0);
    }

    void writeStrings(@Nullable Map<String, String> map) {
        writeMap(map, AvroOutput::writeString);
    }

    <V> void writeArray(@Nullable List<V> items, BiConsumer<AvroOutput, V> writeItem) {
        if (items != null && !items.isEmpty()) {
            writeLong(items.size());
            for (V item : items) {
                writeItem.accept(this, item);
            }
        }
        writeLong(0);
    }

    byte[] toByteArray() {
        return Arrays.copyOf(bytes, size);
    }

    private void reserve(int more) {
        if (more > bytes.length - size) {
            bytes = Arrays.copyOf(bytes, Math.max(2 * bytes.length, size + more));
        }
    }
}
