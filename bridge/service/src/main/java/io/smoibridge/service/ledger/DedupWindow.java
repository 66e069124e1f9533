package io.smoibridge.service.ledger;

import io.smoibridge.service.config.BridgeConfig;
import java.time.Duration;

/** The span of time within which a repeat is known as one. */
public record DedupWindow(Duration length, Duration clockSkew) {

    public static DedupWindow of(BridgeConfig config) {
        return new DedupWindow(config.dedupWindow(), config.clockSkew());
    }

    /** A retry can be produced at the window's end and then wait a whole window in Kafka. */
    public Duration retention() {
        return length.multipliedBy(2).plus(clockSkew);
    }

    /** Whether every repeat of a write claimed at that time is now dated below the floor, and so would be refused. */
    boolean outlived(long claimedAt, long floor) {
        return claimedAt + clockSkew.toMillis() + length.toMillis() < floor;
    }
}
