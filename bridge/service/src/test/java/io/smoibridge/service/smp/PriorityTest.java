package io.smoibridge.service.smp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.smoibridge.service.smp.LimiterRig.Answer;
import io.smoibridge.service.smp.LimiterRig.End;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PriorityTest {
    private static final String ROUTES =
            "routes: [{requests: high, priority: 1}, {requests: route}, {requests: other}]";
    private static final Duration TWENTY_A_SECOND = Duration.ofMillis(51);

    private final LimiterRig rig = new LimiterRig(ROUTES);

    @ParameterizedTest
    @ValueSource(ints = {0, 200})
    void aBacklogOnALowRouteAtMostDoublesAHighRoutesTimeAndStillUsesTheSmp(int maxRate) {
        rig.reload(ROUTES, "smp.max-rate: " + maxRate);
        narrow();
        List<Long> took = rig.trickle("high", TWENTY_A_SECOND);
        rig.run(10);
        long alone = Collections.max(took);

        assertThat(rig.backlog().run(60)).isGreaterThan(180);

        assertThat(p99(took)).isLessThanOrEqualTo(2 * alone);
    }

    @Test
    void theQueueInTheSmpIsShortAgainAfterTheHighRouteHasFilledIt() {
        narrow();
        PermitLane burst = rig.limiter.lane("high");
        for (int i = 0; i < 10_000; i++) {
            rig.acquire(burst, () -> {});
        }
        rig.backlog().run(120);

        List<Long> took = rig.trickle("high", TWENTY_A_SECOND);
        rig.run(20);

        assertThat(p99(took)).isLessThan(60);
    }

    @Test
    void anSmpThatIsMerelyUnevenOrHasSlowedDownIsNotTakenForAQueue() {
        Random random = new Random(1);
        rig.smp = () -> new Answer(End.KNOWN, Duration.ofMillis(random.nextInt(4) == 0 ? 1 : 50));
        assertThat(rig.backlog().run(10)).isGreaterThan(0.7 * 256 / 0.048);

        rig.smp = () -> new Answer(End.KNOWN, Duration.ofMillis(50 + random.nextInt(2_950)));
        rig.run(200);
        assertThat(rig.run(600)).isGreaterThan(0.7 * 256 / 1.535);
    }

    @Test
    void lowRoutesEachKeepATenthBesideAHighOneThatNeverRests() {
        narrow();
        AtomicInteger high = rig.backlog("high");
        AtomicInteger low = rig.backlog("route");
        AtomicInteger other = rig.backlog("other");

        rig.run(60);

        assertThat(low.get()).isCloseTo(high.get() / 9, withinPercentage(5));
        assertThat(other.get()).isCloseTo(low.get(), withinPercentage(5));
    }

    @Test
    void slowCommandsOfALowRouteNeverTakeEverySlot() {
        rig.capacity = 32;
        rig.smp = () -> new Answer(End.KNOWN, Duration.ofMillis(rig.sendingForLowerRoute ? 3_500 : 10));
        List<Long> took = rig.trickle("high", Duration.ofMillis(10));

        rig.backlog().run(120);

        assertThat(p99(took.subList(took.size() / 2, took.size()))).isLessThan(40);
    }

    @Test
    void aRoutesRateHoldsUpNoOtherAndChangesLive() {
        rig.reload("smp.max-rate: 300", "routes: [{requests: high, priority: 1, max-rate: 100}, {requests: route}]");
        AtomicInteger high = rig.backlog("high");
        AtomicInteger low = rig.backlog("route");
        rig.run(10);
        assertThat(high.getAndSet(0)).isBetween(900, 1_000);
        assertThat(low.getAndSet(0)).isBetween(1_800, 2_100);

        rig.reload("smp.max-rate: 150", "routes: [{requests: high, priority: -1}, {requests: route}]");
        rig.run(10);
        assertThat(high.get()).isBetween(120, 170);
        assertThat(low.get()).isBetween(1_150, 1_400);
    }

    /** 200 commands a second, and 10 ms on the way. */
    private void narrow() {
        Supplier<Answer> queue = LimiterRig.narrow(rig.time, () -> 200);
        rig.smp = () -> new Answer(End.KNOWN, queue.get().after().plusMillis(10));
    }

    private static long p99(List<Long> times) {
        return times.stream().sorted().toList().get(times.size() * 99 / 100);
    }
}
