package io.smoibridge.service.ledger;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.io.Decoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.Encoder;
import org.apache.avro.io.EncoderFactory;

/** Avro's binary encoding to and from byte arrays. */
final class Binary {

    interface Writer {
        void write(Encoder out) throws IOException;
    }

    interface Reader<T> {
        T read(Decoder in) throws IOException;
    }

    private Binary() {}

    static byte[] write(int sizeHint, Writer writer) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream(sizeHint);
        Encoder out = sizeHint > 1024
                ? EncoderFactory.get().binaryEncoder(bytes, null)
                : EncoderFactory.get().directBinaryEncoder(bytes, null);
        try {
            writer.write(out);
            out.flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    static <T> T read(byte[] bytes, Reader<T> reader) {
        try {
            return reader.read(DecoderFactory.get().binaryDecoder(bytes, null));
        } catch (IOException | AvroRuntimeException | UnsupportedOperationException e) {
            throw new LedgerException("A ledger record cannot be read; another program or a later release wrote it", e);
        }
    }
}
