package io.smoibridge.tests.simulation;

/** What can leave the bridge's memory other than it seems. The bridge may then stop until an operator has acted. */
enum Disaster {
    /** The site moves to a copy that lags, and may lack whole topics. */
    MIRROR,

    /** Kafka goes back to a snapshot, and the operator says so. */
    RESTORE,

    /** Kafka goes back to a snapshot in which nothing waits, and serves on. An instance returns later with its cache from before. */
    OLD_CACHE,

    LEDGER_LOST,
    LAST_PAGES_LOST,
    FIRST_PAGES_LOST,

    /** Retries wait through an outage while Kafka prunes, and the window is then raised. */
    WINDOW_RAISED,

    HANGING_TRANSACTION
}
