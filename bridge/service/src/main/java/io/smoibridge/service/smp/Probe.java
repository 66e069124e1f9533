package io.smoibridge.service.smp;

import java.util.function.Consumer;

/** A read of the bridge's own, which tells how the SMP fares and risks nothing. */
interface Probe {
    enum Result {
        /** It was answered, or there is nothing that could be asked. */
        GO_AHEAD,
        /** The answer's code is not known. The session may have been dead, or the account may lack the right. */
        UNCLEAR,
        NOT_SENT,
        SICK
    }

    void run(Consumer<Result> done);

    /** The next probes are to ask about the subscriber of this permit's request. */
    default void aimAt(Permit permit) {}
}
