package io.smoibridge.service.smp;

import io.smoibridge.client.SmoiSettings;
import io.smoibridge.service.time.Time;
import java.time.Duration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Lowers what is at risk while writes keep ending unknown, however many others succeed. The doubts that were in flight together
 * make one <em>strike</em>. Each strike halves the transactions in a session, down to one, and the tenth leaves only trials.
 * A run of known outcomes, or a minute without a doubt, takes back half of the strikes. Owned by the pipeline thread.
 */
final class DoubtBudget {
    private static final Logger LOG = LoggerFactory.getLogger(DoubtBudget.class);
    private static final int MOST_STRIKES = 10;
    private static final int KNOWN_TO_FORGIVE = 500;
    private static final long CALM_TO_FORGIVE = Duration.ofMinutes(1).toNanos();

    /** A doubt among so many sends after a rise is put down to that rise, if it came at the higher load. */
    private static final int RELAPSE_WITHIN = 2_000;

    private static final int MOST_RELAPSES = 2;
    private static final Duration HOLD = Duration.ofMinutes(30);

    private final int sessions;
    private final int configured;
    private final Time time;
    private int strikes;
    private long sent;
    private long sentAtStrike;
    private int open;
    private int known;

    /** A run counts only once the writes that were sent during it have ended, since a lost ACK takes long to show. */
    private long runEnd;

    private int openInRun;

    private long calmSince;

    /** The strikes under which writes had known outcomes, before they were taken back; otherwise 0. */
    private int provenStrikes;

    private long sentAtRise;
    private int relapses;
    private int heldStrikes;
    private long heldUntil;

    DoubtBudget(SmoiSettings client, Time time) {
        this.sessions = client.connections() * client.sessionsPerConnection();
        this.configured = client.transactionsPerSession();
        this.time = time;
    }

    int transactionsPerSession() {
        return transactionsAt(strikes);
    }

    /** Whether only one command may be tried at a time. */
    boolean isSpent() {
        return strikes == MOST_STRIKES;
    }

    void writeSent() {
        sent++;
        open++;
    }

    void writeKnown() {
        if (strikes > 0 && ++known == KNOWN_TO_FORGIVE) {
            runEnd = sent;
            openInRun = open;
        }
    }

    /** For every write that was sent, after its outcome if it had one. Returns whether more may be at risk now. */
    boolean writeEnded(long sendNumber) {
        open--;
        return known >= KNOWN_TO_FORGIVE && sendNumber < runEnd && --openInRun == 0 && forgive();
    }

    /** Returns whether more may be at risk now. */
    boolean tick() {
        return strikes > 0 && time.nanoTime() - calmSince > CALM_TO_FORGIVE && forgive();
    }

    /**
     * Returns whether it is a strike.
     *
     * @param sendNumber counts the writes from 0
     * @param inFlight when that write was sent
     * @param isTrial a trial is paced by the breaker, and costs nothing here
     */
    boolean writeUnknown(long sendNumber, int inFlight, boolean isTrial) {
        known = 0;
        calmSince = time.nanoTime();
        if (sendNumber < sentAtStrike || isTrial) {
            return false;
        }
        sentAtStrike = sent;
        if (provenStrikes > 0
                && sendNumber - sentAtRise < RELAPSE_WITHIN
                && inFlight > sessions * transactionsAt(provenStrikes)) {
            relapse();
        } else {
            relapses = 0;
            strike();
        }
        provenStrikes = 0;
        return true;
    }

    private void strike() {
        int before = transactionsPerSession();
        strikes = Math.min(MOST_STRIKES, strikes + 1);
        if (before > 1 && transactionsPerSession() == 1 && strikes > 1) {
            LOG.warn(
                    "Writes keep ending UNKNOWN, so each session gets one command at a time. If that ends the doubts, lower"
                            + " smp.transactions-per-session.");
        }
    }

    /** Without the hold, an SMP that bears only so much would cost new doubts for every few hundred writes. */
    private void relapse() {
        strikes = provenStrikes;
        if (++relapses >= MOST_RELAPSES) {
            heldStrikes = strikes;
            heldUntil = time.nanoTime() + HOLD.toNanos();
            LOG.warn(
                    "Writes end UNKNOWN whenever a session gets more than {} at once, so it gets no more for {} minutes. Set"
                            + " smp.transactions-per-session to that number.",
                    transactionsPerSession(),
                    HOLD.toMinutes());
        }
    }

    private boolean forgive() {
        known = 0;
        calmSince = time.nanoTime();
        int fewer = Math.max(strikes / 2, calmSince - heldUntil < 0 ? heldStrikes : 0);
        if (provenStrikes == 0 && transactionsAt(fewer) > transactionsPerSession()) {
            provenStrikes = Math.min(strikes, MOST_STRIKES - 1);
            sentAtRise = sent;
        }
        boolean rose = fewer < strikes;
        strikes = Math.min(strikes, fewer);
        return rose;
    }

    private int transactionsAt(int level) {
        return Math.max(1, configured >> level);
    }
}
