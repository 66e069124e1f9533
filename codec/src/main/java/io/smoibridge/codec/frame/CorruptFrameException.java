package io.smoibridge.codec.frame;

/** The bytes are not a frame. The stream cannot be trusted past this point, so the connection has to close. */
public final class CorruptFrameException extends RuntimeException {
    CorruptFrameException(String message) {
        super(message);
    }
}
