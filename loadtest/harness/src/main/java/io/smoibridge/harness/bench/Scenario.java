package io.smoibridge.harness.bench;

import java.util.Locale;

/** What can be measured. They run in this order. */
public enum Scenario {
    THROUGHPUT,
    LATENCY,
    PARTITIONS,
    PARTITIONERS,
    BASELINES,
    NARROW,
    SICK,
    LIVE,
    PRIORITY,
    TENFOLD,
    HOTKEY,
    SOAK,
    IDLE,
    STALL,
    RECOVERY,
    WINDOW,
    TAKEOVER;

    /** Its name on the command line. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
