package io.smoibridge.codec.catalogue;

/** A request does not fit its command. The message names the parameter and the mend, and never shows a value. */
public final class InvalidCommandException extends RuntimeException {
    /** No stack trace: a flood of bad requests must be cheap to refuse. */
    InvalidCommandException(String message) {
        super(message, null, false, false);
    }
}
