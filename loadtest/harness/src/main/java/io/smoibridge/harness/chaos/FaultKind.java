package io.smoibridge.harness.chaos;

import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;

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
    SMP_RESTART,
    SMP_NARROW,
    SMP_MUTE,
    SMP_SESSION_CLOSED,
    SMP_LINK_CLOSED,
    SMP_FORGETFUL,
    SMP_BUSY,
    SMP_UNLISTED_CODE,
    SMP_HABIT,
    OFFSET_RESET,
    GROW_TOPIC,
    KILL_LEADER,
    KILL_GROUP_COORDINATOR,
    KILL_TRANSACTION_COORDINATOR,
    FREEZE_BROKER,
    ISOLATE_BROKER,
    HANGING_TRANSACTION,
    FAIL_OVER;

    /** The in-flight limit, and one commit, which holds no more claims than that. */
    static final int MOST_DOUBTS_OF_A_CRASH = 2 * Tuning.IN_FLIGHT_LIMIT;

    /** For each instance: what it had in flight, and a few trials. */
    private static final int MOST_DOUBTS_OF_A_SICKNESS = Tuning.IN_FLIGHT_LIMIT + 20;

    /** The kinds that strike unless others are asked for. */
    public static Set<FaultKind> defaults(int brokers) {
        Set<FaultKind> kinds = EnumSet.allOf(FaultKind.class);
        kinds.removeIf(kind -> kind.losesRecords() || (kind.needsSpareBrokers() && brokers == 1));
        return kinds;
    }

    /** Whether other brokers must take the victim's place. */
    public boolean needsSpareBrokers() {
        return switch (this) {
            case KILL_LEADER, KILL_GROUP_COORDINATOR, KILL_TRANSACTION_COORDINATOR, FREEZE_BROKER, ISOLATE_BROKER ->
                true;
            default -> false;
        };
    }

    /** Whether Kafka loses what it had confirmed. Such a fault needs the broker in the harness's own process. */
    public boolean losesRecords() {
        return this == HANGING_TRANSACTION || this == FAIL_OVER;
    }

    /** Whether an instance loses its partitions without a hand-over. */
    boolean isCrash() {
        return this == KILL || this == KILL_BUSY || this == KILL_AND_WIPE || this == FREEZE;
    }

    /** How many doubts it may leave. */
    int mostDoubts(int brokers, int instances) {
        if (isCrash()) {
            return MOST_DOUBTS_OF_A_CRASH;
        }
        if (EnumSet.range(SMP_MUTE, SMP_UNLISTED_CODE).contains(this)) {
            return this == SMP_BUSY ? 0 : instances * MOST_DOUBTS_OF_A_SICKNESS;
        }
        if (this == SMP_HABIT) {
            // Each strike of the doubt budget halves what is at risk, and the first may take all that is in flight.
            return instances * 3 * MOST_DOUBTS_OF_A_SICKNESS;
        }
        boolean orderly = this == ROLLING_RESTART || this == OFFSET_RESET || this == GROW_TOPIC;
        boolean oneOfSeveralBrokers = needsSpareBrokers() || (this == BROKER_RESTART && brokers > 1);
        return orderly || oneOfSeveralBrokers ? 0 : Integer.MAX_VALUE;
    }

    /** As the command line spells it. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
