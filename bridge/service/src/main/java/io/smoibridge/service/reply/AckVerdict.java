package io.smoibridge.service.reply;

import io.smoibridge.codec.catalogue.RetnMeaning;
import io.smoibridge.codec.mml.Message;
import io.smoibridge.schemas.ReplyError;
import io.smoibridge.schemas.Status;
import org.jspecify.annotations.Nullable;

/** Judges a command's status over all parts of its ACK. It keeps counts alone, so it sees parts that the reply has no room for. */
final class AckVerdict {

    private static final long NOT_GIVEN = -1;

    private final boolean write;
    private int parts;
    private long succeeded = NOT_GIVEN;
    private boolean anyAccepted;
    private boolean anyRefused;
    private boolean anyFailed;
    private boolean unfinished;
    private boolean sessionEnded;
    private boolean notExecuted;
    private boolean busy;
    private @Nullable ReplyError doubt;

    AckVerdict(boolean write) {
        this.write = write;
    }

    /** @param meaning of the part's RETN, unless that is 0 or missing */
    void add(Message part, @Nullable RetnMeaning meaning) {
        parts++;
        if (part.retn() == null) {
            doubt(ErrorCode.BAD_ACK, "The SMP's answer has no result that can be read; it is in raw.");
        } else if (meaning == null) {
            anyAccepted = true;
        } else {
            refused(part.retn(), meaning);
        }
        // Counts are running totals, or a part's own: either way, one above zero settles the question.
        succeeded = Math.max(succeeded, count(part, "SUCCNUM"));
        anyFailed |= count(part, "FAILNUM") > 0;
        unfinished = count(part, "FINISHED") == 0;
    }

    private void refused(int retn, RetnMeaning meaning) {
        anyRefused = true;
        sessionEnded |= meaning.endsSession();
        busy = meaning.effect() == RetnMeaning.Effect.BUSY;
        notExecuted = (busy || meaning.effect() == RetnMeaning.Effect.NOT_EXECUTED) && parts == 1;
        if (meaning.effect() != RetnMeaning.Effect.REFUSED && !notExecuted) {
            doubt(
                    ErrorCode.SMP_ERROR,
                    "The SMP answered RETN=" + retn + ", which leaves open whether the command ran.");
        }
    }

    private long count(Message part, String name) {
        String text = part.params().get(name);
        if (text == null || text.isEmpty()) {
            return NOT_GIVEN;
        }
        long count = 0;
        for (int i = 0; i < text.length(); i++) {
            char digit = text.charAt(i);
            if (digit < '0' || digit > '9') {
                doubt(ErrorCode.BAD_ACK, "The SMP's " + name + " is not a count.");
                return NOT_GIVEN;
            }
            count = Math.min(Integer.MAX_VALUE, count * 10 + (digit - '0'));
        }
        return count;
    }

    private void doubt(ErrorCode code, String message) {
        if (doubt == null) {
            doubt = code.because(message);
        }
    }

    /** The SMP had closed the session, and sending the command again cannot make it run twice. */
    boolean resendable() {
        return sessionEnded && (!write || (notExecuted && parts == 1));
    }

    /** After an earlier part, some of the command has run, whatever the code says. */
    boolean isBusy() {
        return busy && parts == 1;
    }

    Status status() {
        if (error() != null) {
            return Status.UNKNOWN;
        }
        if (!anyRefused && !anyFailed && !(write && unfinished)) {
            return Status.SUCCEEDED;
        }
        boolean applied = succeeded == NOT_GIVEN ? anyAccepted : succeeded > 0;
        // An SMP that says it has not finished may yet apply the rest.
        boolean goesOn = unfinished && !anyRefused;
        return write && (applied || goesOn) ? Status.PARTIAL : Status.FAILED;
    }

    @Nullable
    ReplyError error() {
        if (doubt == null && write && anyAccepted && anyFailed && succeeded == NOT_GIVEN) {
            return ErrorCode.BAD_ACK.because(
                    "The SMP counts failures but no successes, so whether anything was applied is not known.");
        }
        return doubt;
    }
}
