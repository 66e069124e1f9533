package io.smoibridge.service.kafka;

import io.smoibridge.service.config.KafkaConfig;
import java.util.regex.Pattern;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.TimeoutException;

/** Puts the failures of Kafka's clients in an operator's words. */
public final class KafkaErrors {
    static final String WHERE_TO_LOOK =
            "Check kafka.bootstrap.servers, security.protocol and the brokers' advertised.listeners";

    /** How the admin client words a time-out. It names its own call, and not the address. */
    private static final Pattern ADMIN_CALL = Pattern.compile("\\bCall[:(]");

    private KafkaErrors() {}

    /** What went wrong and what to look at, for a client that gives up after {@link KafkaClients#TOOL_PATIENCE}. */
    public static String explain(Throwable failure, KafkaConfig config) {
        if (BootstrapWait.isUnresolved(failure)) {
            return "No name in " + config.bootstrapServers() + " resolves. Check kafka.bootstrap.servers and DNS.";
        }
        for (Throwable cause = failure; ; cause = cause.getCause()) {
            if (cause instanceof TimeoutException) {
                return "No answer from Kafka at " + config.bootstrapServers() + " within "
                        + KafkaClients.TOOL_PATIENCE.toSeconds() + " s. " + WHERE_TO_LOOK + ".";
            } else if (cause instanceof AuthenticationException) {
                return "Kafka refused the connection: " + cause.getMessage()
                        + ". Check the sasl and ssl settings under kafka.";
            } else if (cause instanceof AuthorizationException) {
                return "Kafka refused: " + cause.getMessage() + ". docs/topics.md lists the ACLs.";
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
        while (root.getCause() != null && !isUnansweredCall(root)) {
            root = root.getCause();
        }
        if (isUnansweredCall(root)) {
            return "no answer in time";
        }
        String message = root.getMessage();
        return message == null ? root.getClass().getSimpleName() : message.replaceFirst("\\.?\\s*$", "");
    }

    private static boolean isUnansweredCall(Throwable error) {
        return error instanceof TimeoutException
                && ADMIN_CALL.matcher(String.valueOf(error.getMessage())).find();
    }
}
