package io.smoibridge.service.doubts;

import io.smoibridge.schemas.DoubtState;

/** What the SMP's log says about a doubt. {@code OPEN} comes with the reason why it proves nothing. */
public record Finding(DoubtState state, String why) {
    public static Finding open(String why) {
        return new Finding(DoubtState.OPEN, why);
    }
}
