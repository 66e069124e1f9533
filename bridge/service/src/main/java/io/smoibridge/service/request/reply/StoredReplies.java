package io.smoibridge.service.request.reply;

import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.wire.BadRecordException;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.ledger.Entry;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;

/** Reads the replies that the ledger keeps as outcomes. */
public final class StoredReplies {

    private static final Logger LOG = LoggerFactory.getLogger(StoredReplies.class);

    private StoredReplies() {}

    /**
     * An outcome that cannot be read still shows that the write was claimed. So it reads as UNKNOWN, never as a refusal,
     * after which the caller would pay again.
     */
    public static Reply read(Entry.Outcome outcome, ReplySubject subject) {
        try {
            return Wire.REPLY.read(outcome.reply());
        } catch (BadRecordException e) {
            try (MDC.MDCCloseable id = MDC.putCloseable("requestId", outcome.requestId())) {
                LOG.warn("The ledger's outcome of a write cannot be read: {}", e.getMessage());
            }
            return subject.unknown(
                    ErrorCode.UNREADABLE_OUTCOME,
                    "This write was handled before and is not sent again, but its stored outcome cannot be read. See its first reply.");
        }
    }
}
