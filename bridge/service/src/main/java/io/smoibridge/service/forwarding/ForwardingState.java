package io.smoibridge.service.forwarding;

import io.smoibridge.service.ledger.Homes;
import org.jspecify.annotations.Nullable;

/** Whether a partition forwards requests to their keys' homes. It is settled at each takeover. */
public sealed interface ForwardingState {

    /** What the ledger and the commit metadata are to hold. */
    default @Nullable Homes homes() {
        return null;
    }

    /** An instance of the group may read only format 1. Each request runs where it arrives. */
    record AwaitingUpgrade() implements ForwardingState {}

    /** The bridge may not write to the request topic. Each request runs where it arrives. */
    record Off() implements ForwardingState {}

    record On(@Override Homes homes) implements ForwardingState {}

    /**
     * The bridge has lost its right to write to the request topic. A retry of a write that this partition forwarded, or that ran
     * before the topic grew, would run again here. So requests whose home is elsewhere wait, and soon those behind them too.
     */
    record Blocked(@Override Homes homes) implements ForwardingState {}
}
