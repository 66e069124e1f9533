package io.smoibridge.client;

/** The command may have run. To send a write again may run it twice. */
public final class UnansweredException extends SmoiException {
    public enum Reason {
        /** The ACK, or its next part, did not come in time. */
        TIMEOUT,
        /** The connection or the session ended, or the ACK was too large to hold. */
        LINK_LOST
    }

    private final Reason reason;
    private final boolean linkSuspect;

    UnansweredException(Reason reason, boolean linkSuspect, String why) {
        super("The command may have run: " + why);
        this.reason = reason;
        this.linkSuspect = linkSuspect;
    }

    static UnansweredException lost(String why) {
        return new UnansweredException(Reason.LINK_LOST, true, why);
    }

    static UnansweredException overrun() {
        return new UnansweredException(
                Reason.LINK_LOST, false, "over 16 MB of its ACK lay unread; use send, and take the parts as they come");
    }

    public Reason reason() {
        return reason;
    }

    /** Whether the link or session died or was silent. It is being replaced, so a read is worth another try. */
    public boolean linkSuspect() {
        return linkSuspect;
    }
}
