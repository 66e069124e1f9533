package io.smoibridge.service.reply;

import static java.util.Objects.requireNonNull;

import io.smoibridge.schemas.ReplyError;
import io.smoibridge.schemas.wire.BadRecordException;

/** The request is not sent, and gets a REJECTED reply. The message names the field and the mend, and no secret. */
public final class Refusal extends RuntimeException {

    private final ErrorCode code;

    public Refusal(ErrorCode code, String message) {
        super(message, null, false, false);
        this.code = code;
    }

    public static Refusal of(BadRecordException bad) {
        return new Refusal(ErrorCode.valueOf(bad.code().name()), requireNonNull(bad.getMessage()));
    }

    ReplyError error() {
        return code.because(requireNonNull(getMessage()));
    }
}
