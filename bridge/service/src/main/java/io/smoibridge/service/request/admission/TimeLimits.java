package io.smoibridge.service.request.admission;

import io.smoibridge.service.config.DedupWindow;
import io.smoibridge.service.ledger.Progress;
import io.smoibridge.service.reply.ErrorCode;
import io.smoibridge.service.reply.Refusal;
import io.smoibridge.service.time.Time;
import java.time.Duration;
import java.time.Instant;

/** The rules on when a request may still be sent. One for each partition, owned by the pipeline thread. */
public final class TimeLimits {

    private final Time time;
    private final long windowMillis;
    private final long skewMillis;
    private long floor;

    /** @param floor see {@link Progress#floor} */
    public TimeLimits(Time time, DedupWindow window, long floor) {
        this.time = time;
        this.windowMillis = window.length().toMillis();
        this.skewMillis = window.clockSkew().toMillis();
        this.floor = floor;
    }

    /** Throws a {@link Refusal} if it is too late for the request. */
    void check(AdmittedRequest request) {
        if (request.write() != null) {
            checkWrite(request.record().timestamp());
        }
        Instant deadline = request.deadline();
        if (deadline != null && time.now().isAfter(deadline)) {
            throw expired(deadline);
        }
    }

    Duration timeLeft(AdmittedRequest request) {
        return request.timeLeft(time);
    }

    static Refusal expired(Instant deadline) {
        return new Refusal(
                ErrorCode.EXPIRED,
                "The deadline " + deadline
                        + " passed before the command could be sent, by the bridge's clock. Resend it with a later one. If it had only just been sent, the caller's clock is behind.");
    }

    void checkWrite(long recordTime) {
        if (recordTime < 0) {
            throw new Refusal(
                    ErrorCode.TOO_OLD,
                    "The record has no timestamp, so it may be older than the dedup-window. Have the producer set one, or set message.timestamp.type=LogAppendTime on the request topic. An earlier record with this requestId may have run: check before you resend it.");
        }
        long now = time.millis();
        if (recordTime < Math.max(floor, now - windowMillis)) {
            throw new Refusal(
                    ErrorCode.TOO_OLD,
                    "The record's timestamp, " + Instant.ofEpochMilli(recordTime)
                            + ", lies before the dedup-window, or before the time that the ledger covers. An earlier record with this requestId may have run: check before you resend it."
                            + " If the caller stamps records with an event's time, set message.timestamp.type=LogAppendTime on the request topic.");
        }
        if (recordTime > now + skewMillis) {
            throw new Refusal(
                    ErrorCode.INVALID,
                    "The record's timestamp, " + Instant.ofEpochMilli(recordTime)
                            + ", lies further ahead than clock-skew allows. Mend the producer's clock.");
        }
        // By the record's date as well, so that a backlog can still be saved by raising the window.
        floor = Math.max(floor, Math.min(now, recordTime) - windowMillis);
    }

    public long floor() {
        return floor;
    }
}
