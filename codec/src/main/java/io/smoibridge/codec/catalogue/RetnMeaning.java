package io.smoibridge.codec.catalogue;

/**
 * What an ACK's return code says.
 *
 * @param endsSession whether the SMP has closed the session in which it gave this code
 */
public record RetnMeaning(String text, Effect effect, boolean endsSession) {
    static final RetnMeaning UNLISTED = new RetnMeaning("Not in the catalogue", Effect.REFUSED, false);

    /** What a code other than 0 says about whether the command ran. */
    public enum Effect {
        /** The SMP considered the command and said no. */
        REFUSED,
        /** The command may have run. */
        UNCERTAIN,
        /** The SMP never looked at the command, so it is safe to send again. */
        NOT_EXECUTED,
        /** The SMP was too busy to look at the command, so it is safe to send again after a pause. */
        BUSY
    }
}
