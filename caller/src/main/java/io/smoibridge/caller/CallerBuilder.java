package io.smoibridge.caller;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Request;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.Deserializer;
import org.jspecify.annotations.Nullable;

/** Sets up a {@link SmoiCaller}. The defaults fit a bridge on its own defaults. For one thread. */
public final class CallerBuilder {
    private final String bootstrapServers;
    private final Map<String, Object> properties = new HashMap<>();
    private String requests = "smoi.requests";
    private String replies = "smoi.replies";
    private String doubts = "smoi.doubts";
    private String notifications = "smoi.notifications";
    private Duration timeout = Duration.ofMinutes(2);
    private @Nullable Duration deadline;
    private Duration resendAfter = Duration.ofSeconds(15);
    private int maxOutstanding = 10_000;
    private Function<Request, String> key = OutgoingRequest::subscriberOrId;
    private @Nullable Deserializer<Reply> replyDeserializer;

    CallerBuilder(String bootstrapServers) {
        this.bootstrapServers = requireNonNull(bootstrapServers, "bootstrapServers");
    }

    /** Properties for Kafka's clients and the schema registry, such as {@code security.protocol}. */
    public CallerBuilder properties(Map<String, ?> more) {
        properties.putAll(more);
        return this;
    }

    /** A route's request topic, and the reply topic that the bridge has for it. */
    public CallerBuilder route(String requestTopic, String replyTopic) {
        requests = requireNonNull(requestTopic, "requestTopic");
        replies = requireNonNull(replyTopic, "replyTopic");
        return this;
    }

    public CallerBuilder doubtsTopic(String topic) {
        doubts = requireNonNull(topic, "topic");
        return this;
    }

    public CallerBuilder notificationsTopic(String topic) {
        notifications = requireNonNull(topic, "topic");
        return this;
    }

    /** How long to wait for a reply, or for the next streamed part. Default: 2 minutes. */
    public CallerBuilder timeout(Duration value) {
        timeout = positive("timeout", value);
        return this;
    }

    /** How long after {@code send} the command may still go to the SMP, unless the request says. Default: half of the time-out. */
    public CallerBuilder deadline(Duration value) {
        deadline = positive("deadline", value);
        return this;
    }

    /** How long to wait for a reply before the first resend. Each later wait is twice as long. Default: 15 s. */
    public CallerBuilder resendAfter(Duration value) {
        resendAfter = positive("resendAfter", value);
        return this;
    }

    /** How many requests may await their replies. One more is not sent. Default: 10,000. */
    public CallerBuilder maxOutstanding(int value) {
        if (value < 1) {
            throw new IllegalArgumentException("maxOutstanding is " + value + ". Give at least 1.");
        }
        maxOutstanding = value;
        return this;
    }

    /** Chooses the record key, which must be the same for each repeat of a write. Default: the first MSISDN, or else the id. */
    public CallerBuilder key(Function<Request, String> chooser) {
        key = requireNonNull(chooser, "chooser");
        return this;
    }

    /** Reads replies, for a schema registry that {@link #properties} cannot describe. It is closed with the caller. */
    public CallerBuilder replyDeserializer(Deserializer<Reply> configured) {
        replyDeserializer = requireNonNull(configured, "configured");
        return this;
    }

    /**
     * Blocks until the caller is ready to read replies.
     *
     * @throws KafkaException if Kafka does not answer or refuses, or a topic is missing
     */
    public SmoiCaller connect() {
        try {
            return new SmoiCaller(settings(), new KafkaClients(bootstrapServers, properties, replyDeserializer));
        } catch (TimeoutException e) {
            throw new KafkaException(
                    "No answer from Kafka at " + bootstrapServers + ". Check the address and security.protocol.", e);
        }
    }

    CallerSettings settings() {
        Duration sendWithin = requireNonNullElse(deadline, timeout.dividedBy(2));
        if (sendWithin.compareTo(timeout) > 0) {
            throw new IllegalArgumentException(
                    "The deadline is longer than the time-out, so a write could start after the wait for it has ended.");
        }
        return new CallerSettings(
                requests, replies, doubts, notifications, timeout, sendWithin, resendAfter, maxOutstanding, key);
    }

    private static Duration positive(String name, Duration value) {
        if (value.toMillis() < 1 || value.toDays() > 36_500) {
            throw new IllegalArgumentException(name + " is " + value + ". Give from 1 ms to 100 years.");
        }
        return value;
    }
}
