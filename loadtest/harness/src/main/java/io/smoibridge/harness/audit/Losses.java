package io.smoibridge.harness.audit;

import java.util.Locale;

/** Counts what would be a breach, but for an abort by hand or a fail-over. */
public final class Losses {
    private long aroundAborts;
    private long withoutReply;
    private long withTwoReplies;
    private long doubtsLost;
    private long unprotected;
    private long retried;
    private long ranTwice;

    void aborted(long replies) {
        aroundAborts++;
        withoutReply += replies == 0 ? 1 : 0;
        withTwoReplies += replies == 2 ? 1 : 0;
    }

    void doubtLost() {
        doubtsLost++;
    }

    void unprotected(boolean wasRetried, boolean ranAgain) {
        unprotected++;
        retried += wasRetried ? 1 : 0;
        ranTwice += ranAgain ? 1 : 0;
    }

    public String ofAborts() {
        return String.format(
                Locale.ROOT,
                "Of %,d requests around aborts by hand, %,d got no reply and %,d got two; %,d doubts were lost.",
                aroundAborts,
                withoutReply,
                withTwoReplies,
                doubtsLost);
    }

    public String ofFailOver() {
        return String.format(
                Locale.ROOT,
                "%,d writes ran and left nothing on the copy; %,d of them were retried, and %,d ran twice.",
                unprotected,
                retried,
                ranTwice);
    }
}
