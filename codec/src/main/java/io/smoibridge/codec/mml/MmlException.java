package io.smoibridge.codec.mml;

/** A command cannot be written or read as MML. The message names the parameter and never shows a value. */
public final class MmlException extends IllegalArgumentException {
    MmlException(String message) {
        super(message);
    }
}
