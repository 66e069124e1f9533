package io.smoibridge.service.smp;

import java.util.concurrent.TimeUnit;

/**
 * Says how many permits may be granted beyond the SMP's slots: twice as many as it answered promptly during the last commit. A claim waits for the commit that is under way and then for its
 * own, so those writes will find room by the time that they may be sent. With a slow or stalled SMP there are none.
 */
final class ClaimAhead {

    /** With slower answers, the time that a slot stands empty for a claim no longer matters. */
    private static final long PROMPT_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    private int duringThisCommit;
    private int duringLastCommit;

    void answered(long ackNanos) {
        duringThisCommit += ackNanos < PROMPT_NANOS ? 1 : 0;
    }

    void commitBegan() {
        duringLastCommit = duringThisCommit;
        duringThisCommit = 0;
    }

    int permits() {
        return 2 * duringLastCommit;
    }
}
