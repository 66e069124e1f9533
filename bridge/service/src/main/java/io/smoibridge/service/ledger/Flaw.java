package io.smoibridge.service.ledger;

import org.jspecify.annotations.Nullable;

/**
 * Why a ledger partition cannot vouch that it has recorded every write which can still be retried.
 *
 * @param what completes a sentence that begins with the ledger's name
 * @param until the time after which no write can have gone unrecorded, in epoch milliseconds; or {@link #UNKNOWN}
 * @param lostPage the name under which {@code ledger.accept-loss} takes it, if it does
 */
public record Flaw(String what, long until, @Nullable String lostPage) {

    public static final long UNKNOWN = Long.MAX_VALUE;

    /** Ends each refusal. */
    public static final String MEND =
            "Stop every instance and run `smoi-bridge recover`, as docs/recover.md describes.";

    public static final Flaw COPY = of("is a copy of another ledger, and may lack that one's last pages");
    public static final Flaw MISSING = of("is missing, though the group has offsets for its request topic");
    public static final Flaw REPLACED = of("was made anew or copied, since the group's offsets name another ledger");
    public static final Flaw HALF_RECOVERED = of("has a recovery that was not finished");

    public static Flaw of(String what) {
        return new Flaw(what, UNKNOWN, null);
    }

    public String refusal(Object ledger) {
        return ledger + " " + what + ", so writes could run twice. " + MEND
                + (lostPage == null ? "" : " To go on without doubts, set ledger.accept-loss: " + lostPage);
    }
}
