package io.smoibridge.service.tools.terminal;

import org.jspecify.annotations.Nullable;

/** A tool could not do its job. The message tells the operator why and how to mend it, and is all that is printed. */
public final class ToolException extends RuntimeException {
    public ToolException(String message) {
        this(message, null);
    }

    public ToolException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
