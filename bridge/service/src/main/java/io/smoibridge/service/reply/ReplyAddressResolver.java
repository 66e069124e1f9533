package io.smoibridge.service.reply;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.smoibridge.codec.text.Printable;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.config.ClusterConfig;
import io.smoibridge.service.config.Route;
import io.smoibridge.service.kafka.RecordFormats;
import io.smoibridge.service.kafka.RecordSize;
import io.smoibridge.service.topics.ReplyTopics;
import io.smoibridge.service.topics.TopicFacts;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** Finds where a request's replies go, and checks that before its command is sent. Owned by the pipeline thread. */
public final class ReplyAddressResolver {
    private static final Pattern TOPIC_NAME = Pattern.compile("[a-zA-Z0-9._-]{1,249}");

    /** A reply needs about this much beside its key and headers, however hard it is cut. */
    private static final int SMALLEST_REPLY = 512;

    private final Set<String> reserved = new HashSet<>();
    private final ReplyTopics topics;
    private final ReplyFormSelector forms;

    public ReplyAddressResolver(ClusterConfig config, ReplyTopics topics, RecordFormats formats) {
        this.topics = topics;
        this.forms = new ReplyFormSelector(formats);
        reserved.add(config.topics().doubts());
        config.topics().streams().forEach(reserved::add);
        config.routes().forEach(route -> reserved.add(route.requests()));
    }

    public static boolean isTopicName(String name) {
        return TOPIC_NAME.matcher(name).matches();
    }

    public Mono<ReplyAddress> resolve(ConsumerRecord<byte[], byte[]> record, Route route, TopicFacts routeTopic) {
        ReplyHeaders headers = ReplyHeaders.of(record.headers());
        return forms.select(record, headers, route)
                .flatMap(form -> new Draft(record, headers, route, routeTopic, form).resolve());
    }

    private final class Draft {
        private final byte @Nullable [] key;
        private final ReplyHeaders headers;
        private final Route route;
        private final TopicFacts routeTopic;
        private final ReplyForm form;
        private final Wire<Reply> wire;

        Draft(
                ConsumerRecord<byte[], byte[]> record,
                ReplyHeaders headers,
                Route route,
                TopicFacts routeTopic,
                ReplyForm form) {
            this.key = record.key();
            this.headers = headers;
            this.route = route;
            this.routeTopic = routeTopic;
            this.form = form;
            this.wire = Wire.replyTo(record.value());
        }

        Mono<ReplyAddress> resolve() {
            Header topic = headers.topic();
            if (topic == null && headers.partition() == null) {
                return Mono.just(to(routeTopic, null, form.problem()));
            }
            String name = topic == null ? routeTopic.name() : new String(topic.value(), UTF_8);
            String objection = name.equals(routeTopic.name()) ? null : objectionTo(name);
            return objection != null
                    ? Mono.just(badTopic(name, objection))
                    : topics.find(name).map(found -> check(name, found));
        }

        private @Nullable String objectionTo(String name) {
            if (!isTopicName(name)) {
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
            Header partition = headers.partition();
            if (partition == null) {
                return to(target, null, form.problem());
            }
            int number = ReplyHeaders.number(partition);
            if (number < 0 || number >= target.partitions()) {
                String mend = "The header " + partition.key()
                        + " must be 4 bytes, big-endian, or decimal text, and name a partition of " + name
                        + ", from 0 to " + (target.partitions() - 1) + ".";
                return to(target, null, new Refusal(ErrorCode.BAD_REPLY_TOPIC, mend));
            }
            return to(target, number, form.problem());
        }

        /** A refusal too goes to the caller's own topic where it can, since the caller may read no other. */
        private ReplyAddress to(TopicFacts target, @Nullable Integer number, @Nullable Refusal problem) {
            int limit = Math.min(target.maxRecordBytes(), routeTopic.maxRecordBytes());
            if (RecordSize.of(key, null, headers.echoed()) + form.overhead() + SMALLEST_REPLY > limit) {
                return refused(
                        ErrorCode.TOO_LARGE,
                        "The key and the correlation headers leave no room for a reply within " + limit
                                + " bytes. Shorten them.");
            }
            return new ReplyAddress(target, number, routeTopic, key, headers.echoed(), form, wire, problem);
        }

        private ReplyAddress badTopic(String name, String why) {
            return refused(
                    ErrorCode.BAD_REPLY_TOPIC,
                    "The reply topic '" + Printable.excerpt(name) + "' cannot be used: " + why + ".");
        }

        private ReplyAddress refused(ErrorCode code, String message) {
            return new ReplyAddress(
                    routeTopic, null, routeTopic, key, headers.echoed(), form, wire, new Refusal(code, message));
        }
    }
}
