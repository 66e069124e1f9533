package io.smoibridge.client;

/** The command does not fit one frame. */
public final class CommandTooLargeException extends RuntimeException {
    CommandTooLargeException(int bytes, int limit) {
        super(
                "the command is " + bytes + " bytes of MML and a frame holds " + limit + "; split it",
                null,
                false,
                false);
    }
}
