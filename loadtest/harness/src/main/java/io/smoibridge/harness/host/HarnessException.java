package io.smoibridge.harness.host;

import org.jspecify.annotations.Nullable;

/** Something that the harness could not do, with a message for its user. */
public final class HarnessException extends RuntimeException {
    public HarnessException(String message) {
        super(message);
    }

    public HarnessException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
