package io.smoibridge.service.request.admission;

import io.smoibridge.codec.catalogue.CommandSpec;
import io.smoibridge.service.ledger.Digest;
import io.smoibridge.service.reply.ReplySubject;
import io.smoibridge.service.smp.SmpTransport;
import io.smoibridge.service.time.Time;
import java.time.Duration;
import java.time.Instant;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * A request that has passed every check and may be sent. It keeps nothing of the decoded request that it can do
 * without, since each garbage collection copies all that is in flight.
 *
 * @param write null for a read
 */
public record AdmittedRequest(
        ConsumerRecord<byte[], byte[]> record,
        ReplySubject subject,
        CommandSpec spec,
        SmpTransport.PreparedCommand command,
        @Nullable Instant deadline,
        boolean stream,
        @Nullable Write write)
        implements Decision {

    /** What a claim needs. {@code sent} is the command as MML, with secrets masked. */
    public record Write(String requestId, Digest content, String sent, CapTracker.@Nullable Charge charge) {}

    /** A deadline further off than this needs no timer. */
    static final Duration FAR_OFF = Duration.ofDays(1);

    /** Until the deadline: never negative, and at most {@link #FAR_OFF}. */
    public Duration timeLeft(Time time) {

        if (deadline == null) {
            return FAR_OFF;
        }
        Instant now = time.now();
        if (deadline.isAfter(now.plus(FAR_OFF))) {
            return FAR_OFF;
        }
        return deadline.isAfter(now) ? Duration.between(now, deadline) : Duration.ZERO;
    }
}
