package io.smoibridge.service.request.forward;

import java.util.Arrays;

/**
 * Lets requests skip their keys' old homes, once those can hold no earlier try. A request that goes straight must not
 * overtake one of its key that is still on the long way. So a key takes the shortcut only after a pause in which all that
 * went the long way has arrived. Keys that share a bucket wait for each other, which bounds the memory.
 */
final class Shortcut {

    /** A prime, since the hashes of one partition's keys agree modulo the partition count. */
    private static final int BUCKETS = 65_521;

    private final long oldHomesMatterUntil;

    /** For each bucket, the round in which a request last went the long way. */
    private final int[] detourRounds = new int[BUCKETS];

    private int lastDetourRound;
    private int round;
    private int arrivedUpToRound = -1;

    /** @param oldHomesMatterUntil a record that is dated later repeats no write of an old home */
    Shortcut(long oldHomesMatterUntil, int round) {
        this.oldHomesMatterUntil = oldHomesMatterUntil;
        this.round = round;
        // Until now, every key has gone the long way.
        this.lastDetourRound = round;
        Arrays.fill(detourRounds, round);
    }

    /**
     * The round in which a request is forwarded may have begun without it. The next covers the request itself, and each
     * one after that covers one more copy.
     */
    void advance(int newRound, int mostCopies) {
        round = newRound;
        arrivedUpToRound = newRound - 2 - mostCopies;
    }

    /** If it says no, it counts on the request's going the long way. */
    boolean admits(int keyHash, long timestamp) {
        int bucket = keyHash % BUCKETS;
        if (timestamp > oldHomesMatterUntil && detourRounds[bucket] <= arrivedUpToRound) {
            return true;
        }
        detourRounds[bucket] = round;
        lastDetourRound = round;
        return false;
    }

    boolean admitsEveryKey() {
        return lastDetourRound <= arrivedUpToRound;
    }
}
