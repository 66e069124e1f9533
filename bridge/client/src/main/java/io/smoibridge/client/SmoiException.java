package io.smoibridge.client;

/** A call ended without its whole ACK. The subclass says whether the command may have run. */
public abstract sealed class SmoiException extends RuntimeException permits NotSentException, UnansweredException {
    /** No stack trace: it would show only the event loop, and a lost link fails thousands of calls at once. */
    SmoiException(String message) {
        super(message, null, false, false);
    }
}
