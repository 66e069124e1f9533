package io.smoibridge.service.ledger;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.Decoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.Encoder;
import org.apache.avro.io.EncoderFactory;
import org.jspecify.annotations.Nullable;

/** Avro's binary encoding to and from byte arrays. */
final class AvroBinary {

    interface Writer {
        void write(Encoder out) throws IOException;
    }

    interface Reader<T> {
        T read(BinaryDecoder in) throws IOException;
    }

    /** Makes a result of the first bytes of an array, which it may read only until it calls {@link #write} itself. */
    interface Finisher {
        byte[] finish(byte[] bytes, int length);
    }

    /** Reused, so that a page is copied once. It grows to the size of a page at most. */
    private static final class Scratch extends ByteArrayOutputStream {
        @Nullable
        BinaryEncoder encoder;

        byte[] finish(Finisher finisher) {
            return finisher.finish(buf, count);
        }
    }

    private static final ThreadLocal<Scratch> SCRATCH = ThreadLocal.withInitial(Scratch::new);

    private AvroBinary() {}

    static byte[] write(Writer writer) {
        return write(writer, Arrays::copyOf);
    }

    static byte[] write(Writer writer, Finisher finisher) {
        Scratch scratch = SCRATCH.get();
        BinaryEncoder out = EncoderFactory.get().binaryEncoder(scratch, scratch.encoder);
        scratch.encoder = out;
        scratch.reset();
        try {
            writer.write(out);
            out.flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return scratch.finish(finisher);
    }

    /** The length is checked before any room is made for it. */
    static byte[] readBytes(Decoder in, int most) throws IOException {
        byte[] bytes = new byte[readLength(in, most)];
        in.readFixed(bytes);
        return bytes;
    }

    static int readLength(Decoder in, int most) throws IOException {
        int length = in.readInt();
        if (length < 0 || length > most) {
            throw new IOException("it declares a length of " + length);
        }
        return length;
    }

    static <T> T read(byte[] bytes, Reader<T> reader) {
        try {
            return reader.read(DecoderFactory.get().binaryDecoder(bytes, null));
        } catch (IOException | AvroRuntimeException | UnsupportedOperationException e) {
            throw new LedgerException("A ledger record cannot be read; another program or a later release wrote it", e);
        }
    }
}
