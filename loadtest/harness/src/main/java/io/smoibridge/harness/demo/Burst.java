package io.smoibridge.harness.demo;

import io.smoibridge.harness.host.HarnessException;
import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.kafka.TopicReader;
import io.smoibridge.harness.stack.Caller;
import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Request;
import io.smoibridge.simulator.Simulator;
import java.io.PrintWriter;
import java.util.Locale;
import java.util.Random;
import java.util.stream.LongStream;

/** Many top-ups at once, some of them sent twice, and then a check of every balance. */
final class Burst {
    static final int ACCOUNTS = 2_000;

    private static final int REQUESTS = 20_000;
    private static final int RETRY_EVERY = 20;

    private final Caller caller;
    private final TopicReader replies;
    private final Simulator smp;
    private final PrintWriter out;
    private final long[] credits = new long[ACCOUNTS];
    private int answered;

    Burst(Caller caller, TopicReader replies, Simulator smp, PrintWriter out) {
        this.caller = caller;
        this.replies = replies;
        this.smp = smp;
        this.out = out;
    }

    void play() {
        out.printf(
                Locale.ROOT,
                "%n7. A burst of %,d top-ups for %,d subscribers, of which %,d are retries%n",
                REQUESTS,
                ACCOUNTS,
                REQUESTS / RETRY_EVERY);
        long start = System.nanoTime();
        send();
        Waits.until("the burst's replies", () -> {
            replies.poll(record -> answered++);
            return answered >= REQUESTS;
        });
        double seconds = (System.nanoTime() - start) / 1e9;
        out.printf(
                Locale.ROOT,
                "   Answered in %.1f s: %,.0f a second, from a cold start.%n",
                seconds,
                REQUESTS / seconds);
        checkBalances();
    }

    private void send() {
        Random random = new Random(1);
        for (int sent = 1; sent <= REQUESTS; sent++) {
            int account = random.nextInt(ACCOUNTS);
            int amount = 1 + random.nextInt(1_000);
            Request topUp = Requests.topUp("burst-" + sent, Simulator.msisdn(account), amount);
            credits[account] += amount;
            caller.post(topUp);
            if ((sent + 1) % RETRY_EVERY == 0) {
                caller.post(topUp);
                sent++;
            }
        }
        caller.flush();
    }

    private void checkBalances() {
        for (int account = 0; account < ACCOUNTS; account++) {
            String msisdn = Simulator.msisdn(account);
            long expected = Simulator.openingBalance(account) + credits[account];
            long found = smp.subscriber(msisdn).orElseThrow().balance();
            if (found != expected) {
                throw new HarnessException(
                        msisdn + " has a balance of " + found + ", and should have " + expected + ".");
            }
        }
        out.printf(
                Locale.ROOT,
                "   All %,d balances are right: %,d was credited in all.%n",
                ACCOUNTS,
                LongStream.of(credits).sum());
    }
}
