package io.smoibridge.caller;

import org.jspecify.annotations.Nullable;

/** This call put nothing in Kafka. That says nothing of earlier calls with the same id, so keep the id for the next. */
public final class RequestNotSentException extends RuntimeException {
    RequestNotSentException(String reason, @Nullable Throwable cause) {
        super(reason, cause);
    }
}
