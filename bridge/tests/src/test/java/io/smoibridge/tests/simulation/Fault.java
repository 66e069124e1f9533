package io.smoibridge.tests.simulation;

import java.util.List;

/** What the simulation does to the bridge. */
enum Fault {
    CRASH,
    CRASH_AND_LOSE_DISK,
    POWER_CUT,
    OLD_DISK,
    FREEZE,
    RESTART,
    HAND_OVER,
    TOPICS_CHANGE,
    TOPIC_GROWS,
    STALE_LEADER,
    COMMIT_GOES_WRONG,
    KAFKA_AWAY,
    SMP_AWAY,
    SMP_BUSY,
    COMMAND_GOES_WRONG,
    WRONG_CLOCK,
    PAUSE,
    RELOAD;

    /** Ledger format 1 withstands neither of these. */
    static final List<Fault> NEED_FORMAT_2 = List.of(TOPIC_GROWS, STALE_LEADER);

    /** Given time to drain, none of these may leave a doubt. */
    static final List<Fault> HARMLESS =
            List.of(RESTART, HAND_OVER, TOPIC_GROWS, SMP_AWAY, SMP_BUSY, WRONG_CLOCK, PAUSE, RELOAD);
}
