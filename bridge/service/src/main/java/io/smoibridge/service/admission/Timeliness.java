package io.smoibridge.service.admission;

import io.smoibridge.service.ledger.Window;
import io.smoibridge.service.reply.ErrorCode;
import io.smoibridge.service.reply.Refusal;
import java.time.Clock;
import java.time.Instant;

/** The rules on when a request may still be sent. One for each partition, owned by the pipeline thread. */
public final class Timeliness {

    private final Clock clock;
    private final long windowMillis;
    private final long skewMillis;
    private long floor;

    /** @param floor see {@link Progress#floor} */
    public Timeliness(Clock clock, Window window, long floor) {
        this.clock = clock;
        this.windowMillis = window.length().toMillis();
        this.skewMillis = window.clockSkew().toMillis();
        this.floor = floor;
    }

    /** Throws a {@link Refusal} if it is too late for the order. */
    public void check(Order order) {
        if (order.write() != null) {
            checkWrite(order.record().timestamp());
        }
        Instant deadline = order.deadline();
        if (deadline != null && clock.instant().isAfter(deadline)) {
            throw expired(deadline);
        }
    }

    public static Refusal expired(Instant deadline) {
        return new Refusal(
                ErrorCode.EXPIRED,
                "The deadline " + deadline + " passed before the command could be sent. Resend it with a later one.");
    }

    void checkWrite(long recordTime) {
        long now = clock.millis();
        if (recordTime < Math.max(floor, now - windowMillis)) {
            throw new Refusal(
                    ErrorCode.TOO_OLD,
                    "The record's timestamp, " + Instant.ofEpochMilli(recordTime)
                            + ", lies before the dedup-window. An earlier record with this requestId may have run: check before you resend it.");
        }
        if (recordTime > now + skewMillis) {
            throw new Refusal(
                    ErrorCode.INVALID,
                    "The record's timestamp, " + Instant.ofEpochMilli(recordTime)
                            + ", lies further ahead than clock-skew allows. Mend the producer's clock.");
        }
        // It takes two clocks to raise the floor, so one that jumps ahead does not lock writes out for good.
        floor = Math.max(floor, Math.min(now, recordTime) - windowMillis);
    }

    public long floor() {
        return floor;
    }
}
