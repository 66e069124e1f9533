package io.smoibridge.service.tools.send;

/** The command is at fault, and was not sent. */
public final class RefusedException extends RuntimeException {
    public RefusedException(String message) {
        super(message, null, false, false);
    }
}
