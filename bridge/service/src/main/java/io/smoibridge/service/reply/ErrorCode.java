package io.smoibridge.service.reply;

import io.smoibridge.schemas.ReplyError;

/** Why a request was rejected, or why its fate is unknown. */
public enum ErrorCode {
    MALFORMED,
    INVALID,
    NOT_ALLOWED,
    REFUSED,
    CAPPED,
    KEY_IN_DOUBT,
    MISSING_KEY,
    ID_REUSED,
    EXPIRED,
    TOO_OLD,
    TOO_LARGE,
    BAD_REPLY_TOPIC,

    TIMEOUT,
    LINK_LOST,
    TAKEOVER,
    BAD_ACK,
    SMP_ERROR,
    UNREADABLE_OUTCOME,
    /** The write may have run although the ledger has no record of it, as after a fail-over to a mirrored cluster. */
    UNRECORDED;

    ReplyError because(String message) {
        return new ReplyError(name(), message);
    }
}
