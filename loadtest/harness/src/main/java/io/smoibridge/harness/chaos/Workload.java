package io.smoibridge.harness.chaos;

import io.smoibridge.harness.chaos.Routing.Attempt;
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
    /** The first top-ups of a run, which are retried to its end. */
    static final int NEVER_FORGOTTEN = 1_000;

    private static final int ACCOUNTS = 10_000;
    private static final int REMEMBERED = 20_000;
    private static final long OVERDRAFT = -1_000_000_000_000L;

    private final SplittableRandom random;
    private final Routing routing;
    private final List<Attempt> topUps = new ArrayList<>();
    private String msisdn = Simulator.msisdn(0);
    private @Nullable Attempt latest;
    private long count;

    Workload(long seed, Routing routing) {
        this.random = new SplittableRandom(seed);
        this.routing = routing;
    }

    /** @param partitions of the request topic */
    Attempt next(int partitions) {
        String id = "r" + count++;
        // Runs of one key put its order to the test.
        if (random.nextInt(3) > 0) {
            msisdn = Simulator.msisdn(random.nextInt(ACCOUNTS));
        }
        int percent = random.nextInt(100);
        if (latest == null || percent < 62) {
            return remember(routing.first(Requests.topUp(id, msisdn, 1 + random.nextInt(1_000)), partitions));
        } else if (percent < 86) {
            return routing.first(Requests.query(id, msisdn), partitions);
        } else if (percent < 91) {
            // The first is still in flight.
            return routing.retry(latest, partitions);
        } else if (percent < 96) {
            return routing.retry(earlier(), partitions);
        } else if (percent < 97) {
            // In another partition, the reused id could overtake the first try.
            Attempt first = earlier();
            return first.with(Requests.topUp(first.request().getRequestId(), Requests.keyOf(first.request()), 5_000));
        } else if (percent < 99) {
            return routing.first(Requests.topUp(id, msisdn, OVERDRAFT), partitions);
        }
        Request expired = Requests.topUp(id, msisdn, 1);
        expired.setDeadline(Instant.now().minusSeconds(60));
        return routing.first(expired, partitions);
    }

    private Attempt earlier() {
        int among = random.nextInt(4) == 0 ? Math.min(NEVER_FORGOTTEN, topUps.size()) : topUps.size();
        return topUps.get(random.nextInt(among));
    }

    private Attempt remember(Attempt topUp) {
        if (topUps.size() < REMEMBERED) {
            topUps.add(topUp);
        } else {
            topUps.set(random.nextInt(NEVER_FORGOTTEN, REMEMBERED), topUp);
        }
        latest = topUp;
        return topUp;
    }
}
