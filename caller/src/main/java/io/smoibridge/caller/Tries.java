package io.smoibridge.caller;

import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Status;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * The records sent for one request, and what their replies prove. {@code REJECTED} speaks only for its own record, so it
 * counts once every record that may be in Kafka has been rejected. Not thread-safe.
 */
final class Tries {
    private final BitSet unanswered = new BitSet();
    private int count;
    private @Nullable Reply rejection;

    /** Call it before the record leaves. Returns the try's number. */
    int begin() {
        unanswered.set(count);
        return count++;
    }

    /** The try's record is certainly not in Kafka. Returns the request's outcome, if that settles it. */
    @Nullable
    Reply withdraw(int attempt) {
        unanswered.clear(attempt);
        return unanswered.isEmpty() ? rejection : null;
    }

    /** Takes a try's final reply. Returns the request's outcome, if that settles it. */
    @Nullable
    Reply answer(int attempt, Reply reply) {
        if (reply.getStatus() != Status.REJECTED) {
            return reply;
        }
        if (reply.getError() != null && reply.getError().getCode().equals("TOO_OLD")) {
            // The bridge no longer remembers whether this id ran.
            reply.setStatus(Status.UNKNOWN);
            return reply;
        }
        rejection = reply;
        return withdraw(attempt);
    }

    boolean anyUnanswered() {
        return !unanswered.isEmpty();
    }
}
