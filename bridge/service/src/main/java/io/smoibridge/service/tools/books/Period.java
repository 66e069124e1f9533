package io.smoibridge.service.tools.books;

import java.time.Duration;
import java.time.Instant;

/** A stretch of time, with both its ends. */
public record Period(Instant from, Instant to) {
    public boolean contains(Instant time) {
        return !time.isBefore(from) && !time.isAfter(to);
    }

    boolean contains(Period other) {
        return contains(other.from) && contains(other.to);
    }

    public Period widened(Duration by) {
        return new Period(from.minus(by), to.plus(by));
    }
}
