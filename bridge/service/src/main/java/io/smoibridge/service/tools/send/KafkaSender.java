package io.smoibridge.service.tools.send;

import io.smoibridge.caller.CallerBuilder;
import io.smoibridge.caller.Commands;
import io.smoibridge.caller.RequestNotSentException;
import io.smoibridge.caller.SmoiCaller;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Request;
import io.smoibridge.service.config.ClusterConfig;
import io.smoibridge.service.config.Route;
import io.smoibridge.service.kafka.KafkaClients;
import io.smoibridge.service.kafka.KafkaErrors;
import io.smoibridge.service.tools.terminal.ToolException;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletionException;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jspecify.annotations.Nullable;

/** Sends one request through the callers' library, with the bridge's own credentials, and waits for its reply. */
public final class KafkaSender {
    private final ClusterConfig config;
    private final Route route;

    public KafkaSender(ClusterConfig config, Route route) {
        this.config = config;
        this.route = route;
    }

    /**
     * The request's deadline is the end of the wait, so that it does not run long after the operator has given up.
     *
     * @param key null for the library's own choice
     * @throws ToolException only where the request is certainly not in Kafka
     * @throws NoReplyException where it may be
     */
    public Reply send(TypedCommand typed, String id, @Nullable String key, Duration timeout) {
        Request request = Commands.request(id, typed.command().name(), typed.requestParams());
        Reply reply;
        try (SmoiCaller caller = connect(key, timeout)) {
            reply = caller.send(request).join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RequestNotSentException notSent ? explain(notSent) : e;
        }
        if (reply.getError() != null && reply.getError().getCode().equals(SmoiCaller.NO_REPLY)) {
            throw new NoReplyException(reply.getError().getMessage());
        }
        return reply;
    }

    private SmoiCaller connect(@Nullable String key, Duration timeout) {
        CallerBuilder builder = SmoiCaller.builder(config.kafka().bootstrapServers())
                .properties(properties())
                .route(route.requests(), route.replies())
                .replyDeserializer(new ConfiguredReplyDeserializer(config.registry()))
                .timeout(timeout)
                .deadline(timeout);
        if (key != null) {
            builder.key(request -> key);
        }
        try {
            return builder.connect();
        } catch (UnknownTopicOrPartitionException e) {
            throw new ToolException(String.valueOf(e.getMessage()), e);
        } catch (KafkaException e) {
            throw new ToolException(KafkaErrors.explain(e, config.kafka()), e);
        }
    }

    private Map<String, Object> properties() {
        int patience = (int) KafkaClients.TOOL_PATIENCE.toMillis();
        Map<String, Object> properties = config.kafka().consumer();
        properties.putAll(config.kafka().producer());
        properties.merge("client.id", "smoi-tool", (given, own) -> given + "-tool");
        properties.putAll(Map.of("linger.ms", 0, "fetch.min.bytes", 1, "enable.metrics.push", false));
        properties.putAll(Map.of("request.timeout.ms", patience, "delivery.timeout.ms", patience));
        properties.putAll(Map.of("default.api.timeout.ms", patience, "max.block.ms", patience));
        return properties;
    }

    private RuntimeException explain(RequestNotSentException e) {
        return e.getCause() instanceof KafkaException
                ? new ToolException(KafkaErrors.explain(e, config.kafka()), e)
                : new RefusedException(String.valueOf(e.getMessage()));
    }
}
