package io.smoibridge.harness.chaos;

import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Request;
import io.smoibridge.simulator.Simulator;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** An endless, seeded mix of what callers send: top-ups, queries, retries and mistakes. For one thread. */
final class Workload {
    private static final int ACCOUNTS = 10_000;
    private static final int REMEMBERED = 20_000;
    private static final long OVERDRAFT = -1_000_000_000_000L;

    private final SplittableRandom random;
    private final List<Request> topUps = new ArrayList<>();
    private String msisdn = Simulator.msisdn(0);
    private @Nullable Request latest;
    private long count;

    Workload(long seed) {
        random = new SplittableRandom(seed);
    }

    Request next() {
        String id = "r" + count++;
        // Runs of one key put its order to the test.
        if (random.nextInt(3) > 0) {
            msisdn = Simulator.msisdn(random.nextInt(ACCOUNTS));
        }
        int percent = random.nextInt(100);
        if (latest == null || percent < 62) {
            return remember(Requests.topUp(id, msisdn, 1 + random.nextInt(1_000)));
        } else if (percent < 86) {
            return Requests.query(id, msisdn);
        } else if (percent < 91) {
            // The first is still in flight.
            return latest;
        } else if (percent < 96) {
            return earlier();
        } else if (percent < 97) {
            Request reused = earlier();
            return Requests.topUp(reused.getRequestId(), Requests.keyOf(reused), 5_000);
        } else if (percent < 99) {
            return Requests.topUp(id, msisdn, OVERDRAFT);
        }
        Request expired = Requests.topUp(id, msisdn, 1);
        expired.setDeadline(Instant.now().minusSeconds(60));
        return expired;
    }

    private Request earlier() {
        return topUps.get(random.nextInt(topUps.size()));
    }

    private Request remember(Request topUp) {
        if (topUps.size() < REMEMBERED) {
            topUps.add(topUp);
        } else {
            topUps.set(random.nextInt(REMEMBERED), topUp);
        }
        latest = topUp;
        return topUp;
    }
}
