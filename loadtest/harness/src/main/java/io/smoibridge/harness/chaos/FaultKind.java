package io.smoibridge.harness.chaos;

import java.util.Locale;

/** The faults of a chaos run, which docs/chaos.md describes. */
public enum FaultKind {
    KILL,
    KILL_BUSY,
    KILL_AND_WIPE,
    FREEZE,
    ROLLING_RESTART,
    BROKER_RESTART,
    LOST_ACKS,
    BAD_ACKS,
    CUT_LINKS,
    SILENCE,
    LOST_SESSIONS,
    SMP_RESTART;

    /** Whether an instance loses its partitions without a hand-over. */
    boolean isCrash() {
        return this == KILL || this == KILL_BUSY || this == KILL_AND_WIPE || this == FREEZE;
    }

    /** As the command line spells it. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
