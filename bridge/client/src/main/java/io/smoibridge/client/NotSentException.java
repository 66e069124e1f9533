package io.smoibridge.client;

/** No byte of the command was given to a socket, nor ever will be. It is safe to send again. */
public final class NotSentException extends SmoiException {
    public enum Reason {
        TOO_LATE,
        QUEUE_FULL,
        RECALLED,
        CLOSED
    }

    private final Reason reason;

    NotSentException(Reason reason, String why) {
        super("The command was not sent: " + why);
        this.reason = reason;
    }

    static NotSentException closed() {
        return new NotSentException(Reason.CLOSED, "the client is closed");
    }

    public Reason reason() {
        return reason;
    }
}
