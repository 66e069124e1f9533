package io.smoibridge.schemas.wire;

import org.jspecify.annotations.Nullable;

/** A record that can never be read. The message names the field and the mend, and never a parameter's value. */
public final class BadRecordException extends RuntimeException {
    /** Named as the error code of the reply. */
    public enum Code {
        /** The bytes could not be decoded. */
        MALFORMED,
        /** The bytes were decoded, but a field is wrong. */
        INVALID,
        TOO_LARGE
    }

    private final Code code;
    private final @Nullable String requestId;
    private final @Nullable String command;

    public BadRecordException(Code code, String message) {
        this(code, message, null, null);
    }

    private BadRecordException(
            Code code, @Nullable String message, @Nullable String requestId, @Nullable String command) {
        // No stack trace: a flood of bad records must be no dearer than a flood of good ones.
        super(message, null, false, false);
        this.code = code;
        this.requestId = requestId;
        this.command = command;
    }

    static BadRecordException malformed(String message) {
        return new BadRecordException(Code.MALFORMED, message);
    }

    static BadRecordException invalid(String message) {
        return new BadRecordException(Code.INVALID, message);
    }

    static BadRecordException tooLarge(String message) {
        return new BadRecordException(Code.TOO_LARGE, message);
    }

    static BadRecordException tooDeep() {
        return tooLarge("The record is nested more than " + RequestLimits.MAX_DEPTH + " levels deep. Flatten it.");
    }

    /** Adds the id and command from whatever could be read of the record. */
    BadRecordException about(Fields record) {
        return new BadRecordException(
                code,
                getMessage(),
                RequestNames.idToEcho(record.find("requestId")),
                record.find("command") instanceof String given ? RequestNames.command(given) : null);
    }

    public Code code() {
        return code;
    }

    /** The record's id, where it gave one that can be sent back. */
    public @Nullable String requestId() {
        return requestId;
    }

    /** The record's command, normalised, where it gave one. */
    public @Nullable String command() {
        return command;
    }
}
