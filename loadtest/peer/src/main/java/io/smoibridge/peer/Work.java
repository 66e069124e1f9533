package io.smoibridge.peer;

import static java.util.Objects.requireNonNull;

import io.smoibridge.client.Call;
import io.smoibridge.client.SmoiClient;
import io.smoibridge.codec.catalogue.Catalogue;
import io.smoibridge.codec.catalogue.CommandSpec;
import io.smoibridge.codec.mml.Message;
import io.smoibridge.codec.mml.Value;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Request;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.Status;
import io.smoibridge.schemas.wire.Wire;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import reactor.core.publisher.Mono;

/** Turns a request record into its reply record with the bridge's own serdes, catalogue and client. Thread-safe. */
final class Work {

    private final SmoiClient client;
    private final Catalogue catalogue;
    private final String replies;

    Work(SmoiClient client, Catalogue catalogue, String replies) {
        this.client = client;
        this.catalogue = catalogue;
        this.replies = replies;
    }

    /** Takes only what the benchmark sends: scalar parameters, and commands whose ACK has one part. */
    Mono<ProducerRecord<byte[], byte[]>> answer(ConsumerRecord<byte[], byte[]> record) {
        Request request = Wire.REQUEST.read(record.value());
        CommandSpec spec = requireNonNull(catalogue.find(request.getCommand()), "the command is not catalogued");
        Map<String, Value> given = new LinkedHashMap<>();
        request.getParams().forEach((name, value) -> given.put(name, Value.text(value.toString())));
        Call call = client.prepare(spec, spec.bind(given), null);
        return client.send(call)
                .single()
                .map(ack -> new ProducerRecord<>(replies, record.key(), Wire.REPLY.avro(reply(record, request, ack))));
    }

    private static Reply reply(ConsumerRecord<byte[], byte[]> record, Request request, Message ack) {
        return new Reply(
                request.getRequestId(),
                Objects.equals(ack.retn(), 0) ? Status.SUCCEEDED : Status.FAILED,
                request.getCommand(),
                ack.retn(),
                ack.desc(),
                ack.params(),
                ack.rows(),
                List.of(),
                /* part= */ null,
                /* truncated= */ false,
                /* raw= */ null,
                /* replayed= */ false,
                /* error= */ null,
                new Source(record.topic(), record.partition(), record.offset()));
    }
}
