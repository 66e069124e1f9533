package io.smoibridge.schemas.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Reads Avro's binary encoding from an array. Unlike Avro's own decoder, it believes no length or count that the
 * remaining bytes could not hold, and refuses broken UTF-8. Owned by the thread that reads the record.
 */
final class BoundedAvroDecoder {
    private static final char REPLACEMENT = 0xFFFD;

    private final byte[] bytes;
    private int position;

    BoundedAvroDecoder(byte[] bytes, int offset) {
        this.bytes = bytes;
        this.position = offset;
    }

    int remaining() {
        return bytes.length - position;
    }

    long readLong() {
        long zigzag = 0;
        for (int shift = 0; shift < Long.SIZE; shift += 7) {
            byte next = readByte();
            if (shift == 63 && (next & 0xFE) != 0) {
                break;
            }
            zigzag |= (next & 0x7FL) << shift;
            if (next >= 0) {
                return (zigzag >>> 1) ^ -(zigzag & 1);
            }
        }
        throw broken("has a number of more than 64 bits");
    }

    int readInt() {
        long value = readLong();
        if (value != (int) value) {
            throw broken("has an int of more than 32 bits");
        }
        return (int) value;
    }

    boolean readBoolean() {
        byte value = readByte();
        if (value != 0 && value != 1) {
            throw broken("has a boolean that is neither 0 nor 1");
        }
        return value == 1;
    }

    /** Reads which of a union's branches, or of an enum's symbols, was written. */
    int readIndex(int choices) {
        long index = readLong();
        if (index < 0 || index >= choices) {
            throw broken("picks a union branch or enum symbol that its schema lacks");
        }
        return (int) index;
    }

    /** Reads the branch of a union of null and one other type. */
    boolean readPresent() {
        return readIndex(2) == 1;
    }

    String readString() {
        int length = fit(readLong());
        String text = new String(bytes, position, length, UTF_8);
        if (text.indexOf(REPLACEMENT) >= 0 && !isUtf8(length)) {
            throw broken("has a string that is not valid UTF-8");
        }
        position += length;
        return text;
    }

    @Nullable
    String readOptionalString() {
        return readPresent() ? readString() : null;
    }

    @Nullable
    Integer readOptionalInt() {
        return readPresent() ? readInt() : null;
    }

    /** Reads how many items the next block of an array or map has; 0 ends it. */
    int readBlock() {
        long count = readLong();
        if (count < 0) {
            fit(readLong()); // a negative count is followed by the block's size in bytes
            count = -count;
        }
        return fit(count);
    }

    <V> List<V> readArray(Function<BoundedAvroDecoder, V> readItem) {
        List<V> items = new ArrayList<>();
        for (int count = readBlock(); count > 0; count = readBlock()) {
            for (int i = 0; i < count; i++) {
                items.add(readItem.apply(this));
            }
        }
        return items;
    }

    Map<String, String> readStrings() {
        Map<String, String> map = new LinkedHashMap<>();
        for (int count = readBlock(); count > 0; count = readBlock()) {
            for (int i = 0; i < count; i++) {
                map.put(readString(), readString());
            }
        }
        return map;
    }

    void skip(long length) {
        position += fit(length);
    }

    void expectEnd() {
        if (remaining() > 0) {
            throw broken("is followed by " + remaining() + " trailing bytes");
        }
    }

    private byte readByte() {
        if (position >= bytes.length) {
            throw broken("ends too soon");
        }
        return bytes[position++];
    }

    private int fit(long declared) {
        if (declared < 0 || declared > remaining()) {
            throw broken("declares a length or count that its remaining " + remaining() + " bytes cannot hold");
        }
        return (int) declared;
    }

    private boolean isUtf8(int length) {
        return !UTF_8.newDecoder()
                .decode(ByteBuffer.wrap(bytes, position, length), CharBuffer.allocate(length), true)
                .isError();
    }

    private BadRecordException broken(String what) {
        return BadRecordException.malformed("The Avro record " + what + " (at byte " + position
                + "). Send one record, written with the schema that its framing names.");
    }
}
