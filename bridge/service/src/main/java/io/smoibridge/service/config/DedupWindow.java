package io.smoibridge.service.config;

import java.time.Duration;

/** The span of time within which a repeat is known as one. */
public record DedupWindow(Duration length, Duration clockSkew) {
    private static final Duration LEAST_TOLERANCE = Duration.ofSeconds(1);

    /** A retry can be produced at the window's end and then wait a whole window in Kafka. */
    public Duration retention() {
        return length.multipliedBy(2).plus(clockSkew);
    }

    /** How far an instance's clock may be from the brokers'. */
    public Duration clockTolerance() {
        return clockSkew.compareTo(LEAST_TOLERANCE) > 0 ? clockSkew : LEAST_TOLERANCE;
    }

    /** The latest time that an instance with a tolerable clock can have stored, when the brokers' clock showed that one. */
    public long latestDate(long brokersTime) {
        return brokersTime + clockTolerance().toMillis() + clockSkew.toMillis();
    }

    /** The latest date that a repeat can have, of a write that was claimed at that time. */
    public long lastRepeat(long claimedAt) {
        return claimedAt + clockSkew.toMillis() + length.toMillis();
    }

    /** Whether every repeat of a write that was claimed at that time would now be too old, by any instance's clock. */
    public boolean isOver(long claimedAt, long now) {
        return now > lastRepeat(lastRepeat(claimedAt));
    }

    /** Whether every repeat of a write claimed at that time is now dated below the floor, and so would be refused. */
    public boolean outlived(long claimedAt, long floor) {
        return lastRepeat(claimedAt) < floor;
    }
}
