package io.smoibridge.service.kafka;

import io.smoibridge.service.config.KafkaConfig;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;

/** Puts the failures of Kafka's clients in an operator's words. */
public final class KafkaErrors {

    private KafkaErrors() {}

    /** What went wrong and what to look at, for a client that gives up after {@link KafkaClients#TOOL_PATIENCE}. */
    public static String explain(Throwable failure, KafkaConfig config) {
        for (Throwable cause = failure; ; cause = cause.getCause()) {
            if (cause instanceof org.apache.kafka.common.errors.TimeoutException) {
                return "No answer from Kafka at " + config.bootstrapServers() + " within "
                        + KafkaClients.TOOL_PATIENCE.toSeconds()
                        + " s. Check kafka.bootstrap.servers, security.protocol and the brokers' advertised.listeners.";
            } else if (cause instanceof AuthenticationException) {
                return "Kafka refused the connection: " + cause.getMessage()
                        + ". Check the sasl and ssl settings under kafka.";
            } else if (cause instanceof AuthorizationException) {
                return "Kafka refused: " + cause.getMessage() + ". docs/operations.md lists the ACLs.";
            } else if (cause instanceof Partitions.MissingTopicException) {
                return String.valueOf(cause.getMessage());
            } else if (cause.getCause() == null) {
                return "Kafka's client failed: " + cause;
            }
        }
    }

    /** The reason alone, which Kafka wraps in exceptions that say little. */
    public static String describe(Throwable error) {
        Throwable root = error;
        while (root.getCause() != null) {
            root = root.getCause();
        }
        String message = root.getMessage();
        return message == null ? root.getClass().getSimpleName() : message.replaceFirst("\\.?\\s*$", "");
    }
}
