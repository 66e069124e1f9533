package io.smoibridge.service.request.reply;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.smoibridge.codec.text.Printable;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.registry.SchemaNotRegisteredException;
import io.smoibridge.schemas.wire.Format;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.config.BridgeConfig;
import io.smoibridge.service.config.Route;
import io.smoibridge.service.kafka.Encoding;
import io.smoibridge.service.kafka.RecordFormats;
import io.smoibridge.service.kafka.RecordSize;
import io.smoibridge.service.topics.ReplyTopics;
import io.smoibridge.service.topics.TopicFacts;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** Reads the request-reply headers of Spring and Quarkus, and checks them before a command is sent. Owned by the pipeline thread. */
public final class ReplyAddressResolver {

    private static final List<String> ECHOED =
            List.of("kafka_correlationId", "REPLY_CORRELATION_ID", "traceparent", "tracestate");
    private static final List<String> TOPIC = List.of("kafka_replyTopic", "REPLY_TOPIC");
    private static final List<String> PARTITION = List.of("kafka_replyPartition", "REPLY_PARTITION");
    private static final Pattern TOPIC_NAME = Pattern.compile("[a-zA-Z0-9._-]{1,249}");

    /** A reply needs about this much beside its key and headers, however hard it is cut. */
    private static final int SMALLEST_REPLY = 512;

    private final Set<String> reserved = new HashSet<>();
    private final ReplyTopics topics;
    private final RecordFormats formats;

    public ReplyAddressResolver(BridgeConfig config, ReplyTopics topics, RecordFormats formats) {
        this.topics = topics;
        this.formats = formats;
        reserved.addAll(List.of(
                config.topics().notifications(),
                config.topics().doubts(),
                config.topics().deadLetters()));
        config.routes().forEach(route -> reserved.add(route.requests()));
    }

    public Mono<ReplyAddress> resolve(ConsumerRecord<byte[], byte[]> record, Route route, TopicFacts routeTopic) {
        Format format =
                route.replyFormat() != null ? route.replyFormat() : Format.detect(record.value(), record.headers());

        Mono<Encoding> chosen = formats.encoding(format, route.replies(), Wire.REPLY);
        // A command whose reply the caller could not read is better not sent.
        return chosen.flatMap(encoding -> new Draft(record, route, routeTopic, encoding).resolve())
                .onErrorResume(
                        SchemaNotRegisteredException.class,
                        e -> Mono.just(new Draft(record, route, routeTopic, Encoding.JSON)
                                .refused(ErrorCode.BAD_REPLY_TOPIC, requireNonNull(e.getMessage()))));
    }

    private final class Draft {
        private final byte @Nullable [] key;
        private final Route route;
        private final TopicFacts routeTopic;
        private final Encoding encoding;
        private final Wire<Reply> wire;
        private final List<Header> echoed = new ArrayList<>(0);
        private @Nullable Header topic;
        private @Nullable Header partition;

        Draft(ConsumerRecord<byte[], byte[]> record, Route route, TopicFacts routeTopic, Encoding encoding) {
            this.key = record.key();
            this.route = route;
            this.routeTopic = routeTopic;
            this.encoding = encoding;
            this.wire = Wire.replyTo(record.value());
            for (Header header : record.headers()) {
                if (ECHOED.contains(header.key())) {
                    echoed.add(header);
                } else if (header.value() != null && TOPIC.contains(header.key())) {
                    topic = header;
                } else if (header.value() != null && PARTITION.contains(header.key())) {
                    partition = header;
                }
            }
        }

        Mono<ReplyAddress> resolve() {
            if (topic == null && partition == null) {
                return Mono.just(to(routeTopic, null));
            }
            String name = topic == null ? routeTopic.name() : new String(topic.value(), UTF_8);
            String objection = name.equals(routeTopic.name()) ? null : objectionTo(name);
            return objection != null
                    ? Mono.just(badTopic(name, objection))
                    : topics.find(name).map(found -> check(name, found));
        }

        private @Nullable String objectionTo(String name) {
            if (!TOPIC_NAME.matcher(name).matches()) {
                return "that is no topic name";
            }
            if (reserved.contains(name) || name.endsWith(".ledger") || name.startsWith("__")) {
                return "it is reserved for other records";
            }
            return route.replyTopics().matches(name) ? null : "the route's reply-topics do not cover it";
        }

        private ReplyAddress check(String name, ReplyTopics.Lookup found) {
            TopicFacts target = found.topic();
            if (target == null) {
                return badTopic(name, found.problem());
            }
            if (key == null && target.compacted()) {
                return badTopic(name, "it is compacted, and the request has no key");
            }
            if (partition == null) {
                return to(target, null);
            }
            int number = partition.value().length == Integer.BYTES
                    ? ByteBuffer.wrap(partition.value()).getInt()
                    : -1;
            if (number < 0 || number >= target.partitions()) {
                return refused(
                        ErrorCode.BAD_REPLY_TOPIC,
                        "The header " + partition.key() + " must be 4 bytes, big-endian, and name a partition of "
                                + name + ", from 0 to " + (target.partitions() - 1) + ".");
            }
            return to(target, number);
        }

        private ReplyAddress to(TopicFacts target, @Nullable Integer number) {
            int limit = Math.min(target.maxRecordBytes(), routeTopic.maxRecordBytes());
            if (RecordSize.of(key, null, echoed) + SMALLEST_REPLY > limit) {
                return refused(
                        ErrorCode.TOO_LARGE,
                        "The key and the correlation headers leave no room for a reply within " + limit
                                + " bytes. Shorten them.");
            }
            return new ReplyAddress(target, number, routeTopic, key, echoed, encoding, wire, null);
        }

        private ReplyAddress badTopic(String name, String why) {
            return refused(
                    ErrorCode.BAD_REPLY_TOPIC,
                    "The reply topic '" + Printable.excerpt(name) + "' cannot be used: " + why + ".");
        }

        private ReplyAddress refused(ErrorCode code, String message) {
            return new ReplyAddress(
                    routeTopic, null, routeTopic, key, echoed, encoding, wire, new Refusal(code, message));
        }
    }
}
