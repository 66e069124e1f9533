package io.smoibridge.harness.demo;

import io.smoibridge.caller.SmoiCaller;
import io.smoibridge.harness.host.HarnessException;
import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Request;
import io.smoibridge.simulator.Simulator;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.LongStream;

/** Many top-ups at once, some of them sent twice, and then a check of every balance. */
final class Burst {
    static final int ACCOUNTS = 2_000;
    static final int REQUESTS = 20_000;

    private static final int RETRY_EVERY = 20;

    private final SmoiCaller caller;
    private final Simulator smp;
    private final PrintWriter out;
    private final long[] credits = new long[ACCOUNTS];

    Burst(SmoiCaller caller, Simulator smp, PrintWriter out) {
        this.caller = caller;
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
        send().forEach(CompletableFuture::join);
        double seconds = (System.nanoTime() - start) / 1e9;
        out.printf(
                Locale.ROOT,
                "   Answered in %.1f s: %,.0f a second, from a cold start.%n",
                seconds,
                REQUESTS / seconds);
        checkBalances();
    }

    private List<CompletableFuture<Reply>> send() {
        List<CompletableFuture<Reply>> replies = new ArrayList<>();
        Random random = new Random(1);
        for (int sent = 1; sent <= REQUESTS; sent++) {
            int account = random.nextInt(ACCOUNTS);
            int amount = 1 + random.nextInt(1_000);
            Request topUp = Requests.topUp("burst-" + sent, Simulator.msisdn(account), amount);
            credits[account] += amount;
            replies.add(caller.send(topUp));
            if ((sent + 1) % RETRY_EVERY == 0) {
                replies.add(caller.send(topUp));
                sent++;
            }
        }
        return replies;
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
