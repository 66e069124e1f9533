package io.smoibridge.jmh;

import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.wire.Wire;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import org.apache.avro.data.TimeConversions;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.DatumReader;
import org.apache.avro.io.DatumWriter;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificDatumWriter;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Setup;

/**
 * The Avro work of {@link SerdesBenchmark} done by Avro's own reader and writer, which hand-written code has to beat.
 * The library gets every advantage: its fast reader, its generated coders, and buffers that are reused. It also checks
 * no fingerprint, and neither normalises nor validates a request.
 */
public class AvroLibraryBenchmark extends TopUpBenchmark {

    private static final int PREFIX = 10;

    private final byte[] avroRequest = Wire.REQUEST.avro(request);
    private final byte[] avroReply = Wire.REPLY.avro(reply);

    private final SpecificData data = tuned();
    private final DatumReader<Request> requestReader =
            new SpecificDatumReader<>(request.getSchema(), request.getSchema(), data);
    private final DatumReader<Reply> replyReader =
            new SpecificDatumReader<>(reply.getSchema(), reply.getSchema(), data);
    private final DatumWriter<Request> requestWriter = new SpecificDatumWriter<>(request.getSchema(), data);
    private final DatumWriter<Reply> replyWriter = new SpecificDatumWriter<>(reply.getSchema(), data);

    private final BinaryDecoder decoder = DecoderFactory.get().binaryDecoder(avroRequest, null);
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream(256);
    private final BinaryEncoder encoder = EncoderFactory.get().binaryEncoder(bytes, null);

    @Setup
    public void checkThatTheWorkIsTheSame() throws IOException {
        if (!readAvroRequest().equals(request)
                || !readAvroReply().equals(reply)
                || !Arrays.equals(writeAvroRequest(), avroRequest)
                || !Arrays.equals(writeAvroReply(), avroReply)) {
            throw new IllegalStateException("The library and Wire disagree on the sample");
        }
    }

    @Benchmark
    public Request readAvroRequest() throws IOException {
        return read(requestReader, avroRequest);
    }

    @Benchmark
    public Reply readAvroReply() throws IOException {
        return read(replyReader, avroReply);
    }

    @Benchmark
    public byte[] writeAvroRequest() throws IOException {
        return write(requestWriter, avroRequest, request);
    }

    @Benchmark
    public byte[] writeAvroReply() throws IOException {
        return write(replyWriter, avroReply, reply);
    }

    private <T> T read(DatumReader<T> reader, byte[] value) throws IOException {
        return reader.read(null, DecoderFactory.get().binaryDecoder(value, PREFIX, value.length - PREFIX, decoder));
    }

    private <T> byte[] write(DatumWriter<T> writer, byte[] prefix, T record) throws IOException {
        bytes.reset();
        encoder.writeFixed(prefix, 0, PREFIX);
        writer.write(record, encoder);
        encoder.flush();
        return bytes.toByteArray();
    }

    private static SpecificData tuned() {
        SpecificData data = new SpecificData();
        data.addLogicalTypeConversion(new TimeConversions.TimestampMillisConversion());
        data.setFastReaderEnabled(true);
        data.setCustomCoders(true);
        return data;
    }
}
