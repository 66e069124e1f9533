package io.smoibridge.service.tools.send;

/** The request may be in Kafka, and may have run, but its reply was not seen. */
public final class NoReplyException extends RuntimeException {
    NoReplyException(String message) {
        super(message, null, false, false);
    }
}
