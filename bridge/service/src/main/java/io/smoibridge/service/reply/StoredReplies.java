package io.smoibridge.service.reply;

import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.wire.BadRecordException;
import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.ledger.Entry;
import io.smoibridge.service.ledger.PageFormat;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;

/**
 * The replies that the ledger keeps as outcomes. Every release must be able to read them, so they are Avro of the oldest schema. A
 * reply that has a later field is kept as JSON, of which an older release skips what it does not know.
 */
public final class StoredReplies {

    private static final Logger LOG = LoggerFactory.getLogger(StoredReplies.class);

    private static final int FIELDS_OF_THE_OLDEST_SCHEMA = 14;

    private StoredReplies() {}

    /** Cut to fit a page. */
    public static byte[] write(Reply reply) {
        return ReplyTruncator.fit(
                reply, hasLaterField(reply) ? Wire.REPLY::json : Wire.REPLY::avro, PageFormat.MAX_REPLY_BYTES);
    }

    private static boolean hasLaterField(Reply reply) {
        for (int field = reply.getSchema().getFields().size() - 1; field >= FIELDS_OF_THE_OLDEST_SCHEMA; field--) {
            if (reply.get(field) != null) {
                return true;
            }
        }
        return false;
    }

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
