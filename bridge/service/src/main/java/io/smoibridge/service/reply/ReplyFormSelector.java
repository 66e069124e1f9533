package io.smoibridge.service.reply;

import static java.util.Objects.requireNonNull;

import io.smoibridge.schemas.registry.SchemaNotRegisteredException;
import io.smoibridge.schemas.wire.Format;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.schemas.wire.Wrapper;
import io.smoibridge.service.config.Route;
import io.smoibridge.service.kafka.Encoding;
import io.smoibridge.service.kafka.RecordFormats;
import java.nio.ByteBuffer;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import reactor.core.publisher.Mono;

/** Tells from a request's record how its sender reads replies. It does not decode the record, which may be past reading. */
final class ReplyFormSelector {
    private static final Mono<ReplyForm> JSON = Mono.just(ReplyForm.plain(Encoding.JSON));
    private static final Mono<ReplyForm> AVRO = Mono.just(ReplyForm.plain(new Encoding(Format.AVRO, 0)));

    private final RecordFormats formats;

    ReplyFormSelector(RecordFormats formats) {
        this.formats = formats;
    }

    Mono<ReplyForm> select(ConsumerRecord<byte[], byte[]> record, ReplyHeaders headers, Route route) {
        Format pinned = route.replyFormat();
        Mono<ReplyForm> form =
                switch (pinned != null ? pinned : Format.detect(record.value(), record.headers())) {
                    case AVRO -> AVRO;
                    case REGISTRY -> avroInRegistry(route);
                    case JSON -> pinned != null ? JSON : json(record.value(), headers, route);
                };
        return headers.envelopes().isEmpty() ? form : form.map(inner -> inner.within(headers.envelopes()));
    }

    private Mono<ReplyForm> avroInRegistry(Route route) {
        return formats.encoding(Format.REGISTRY, route.replies(), Wire.REPLY)
                .map(ReplyForm::plain)
                .onErrorResume(
                        SchemaNotRegisteredException.class,
                        e -> Mono.just(refusing(List.of(), requireNonNull(e.getMessage()))));
    }

    private Mono<ReplyForm> json(byte[] value, ReplyHeaders headers, Route route) {
        Wrapper wrapper = Wrapper.of(value);
        return switch (wrapper.kind()) {
            case NONE -> headers.namesSchema() ? jsonWithSchemaHeader(route) : JSON;
            case CONNECT -> Mono.just(jsonIn(new Envelope.Connect()));
            case CLOUD_EVENT -> Mono.just(jsonIn(new CloudEventEnvelope(true, wrapper.eventId())));
            case JSON_SCHEMA -> jsonWithSchemaPrefix(ByteBuffer.wrap(value).getInt(1), route);
        };
    }

    /**
     * Where the reply's schema has no id, the refusal borrows the request's. A deserializer reads nothing without an id,
     * and by default does not hold the JSON to the schema that the id names.
     */
    private Mono<ReplyForm> jsonWithSchemaPrefix(int requestsId, Route route) {
        List<Envelope> borrowed = List.of(new Envelope.SchemaPrefix(requestsId));
        return formats.jsonSchemaId(route.replies(), Wire.REPLY)
                .map(id -> jsonIn(new Envelope.SchemaPrefix(id)))
                .defaultIfEmpty(
                        refusing(
                                borrowed,
                                "The reply needs the id of its JSON Schema, and the bridge has no registry. Set schema-registry.url, or send plain JSON."))
                .onErrorResume(
                        SchemaNotRegisteredException.class,
                        e -> Mono.just(refusing(borrowed, requireNonNull(e.getMessage()))));
    }

    /** The header may be a stray copy on a plain request, so the lack of an id refuses nothing. */
    private Mono<ReplyForm> jsonWithSchemaHeader(Route route) {
        return formats.jsonSchemaId(route.replies(), Wire.REPLY)
                .map(id -> jsonIn(new Envelope.SchemaHeader(id)))
                .onErrorComplete(SchemaNotRegisteredException.class)
                .switchIfEmpty(JSON);
    }

    private static ReplyForm jsonIn(Envelope envelope) {
        return new ReplyForm(Encoding.JSON, List.of(envelope), null);
    }

    /** A command whose reply the caller could not read is better not sent. */
    private static ReplyForm refusing(List<Envelope> envelopes, String why) {
        return new ReplyForm(Encoding.JSON, envelopes, new Refusal(ErrorCode.BAD_REPLY_TOPIC, why));
    }
}
