package io.smoibridge.service.topics;

/** The bridge cannot keep its promises as things are set up. The message says what to mend. */
public final class SetupException extends RuntimeException {

    public SetupException(String message) {
        super(message);
    }

    public SetupException(String message, Throwable cause) {
        super(message, cause);
    }
}
