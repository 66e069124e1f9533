package io.smoibridge.service.tracing;

import org.jspecify.annotations.Nullable;

/** The span of one send to the SMP. */
public interface SmpSpan {

    SmpSpan NONE = (end, retn) -> {};

    enum End {
        ANSWERED,
        BUSY,
        NOT_SENT,
        TIMEOUT,
        LINK_LOST
    }

    void end(End end, @Nullable Integer retn);
}
