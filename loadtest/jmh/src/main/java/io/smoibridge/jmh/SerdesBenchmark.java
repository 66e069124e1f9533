package io.smoibridge.jmh;

import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.wire.Wire;
import org.openjdk.jmh.annotations.Benchmark;

/** Requests and replies, to and from the bytes of a Kafka record. */
public class SerdesBenchmark extends TopUpBenchmark {

    private final byte[] avroRequest = Wire.REQUEST.avro(request);
    private final byte[] jsonRequest = Wire.REQUEST.json(request);
    private final byte[] avroReply = Wire.REPLY.avro(reply);
    private final byte[] jsonReply = Wire.REPLY.json(reply);

    @Benchmark
    public byte[] writeAvroRequest() {
        return Wire.REQUEST.avro(request);
    }

    @Benchmark
    public byte[] writeJsonRequest() {
        return Wire.REQUEST.json(request);
    }

    @Benchmark
    public Request readAvroRequest() {
        return Wire.REQUEST.read(avroRequest);
    }

    @Benchmark
    public Request readJsonRequest() {
        return Wire.REQUEST.read(jsonRequest);
    }

    @Benchmark
    public byte[] writeAvroReply() {
        return Wire.REPLY.avro(reply);
    }

    @Benchmark
    public byte[] writeJsonReply() {
        return Wire.REPLY.json(reply);
    }

    @Benchmark
    public Reply readAvroReply() {
        return Wire.REPLY.read(avroReply);
    }

    @Benchmark
    public Reply readJsonReply() {
        return Wire.REPLY.read(jsonReply);
    }
}
