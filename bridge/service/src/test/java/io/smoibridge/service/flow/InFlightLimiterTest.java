package io.smoibridge.service.flow;

import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.service.time.VirtualTime;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

class InFlightLimiterTest {

    private static final long PROMPT = Duration.ofMillis(1).toNanos();
    private static final long SLOW = Duration.ofSeconds(1).toNanos();

    private final VirtualTime time = new VirtualTime();
    private final List<String> granted = new ArrayList<>();
    private final Queue<Permit> held = new ArrayDeque<>();
    private int capacity;
    private InFlightLimiter limiter = limiter(0);

    @Test
    void grantsNothingWhileTheSmpIsAwayAndThenNoMoreThanItHolds() {
        acquire("route", 5);
        assertThat(granted).isEmpty();

        setCapacity(2);
        assertThat(granted).containsExactly("route0", "route1");

        held.remove().release(PROMPT);
        assertThat(granted).containsExactly("route0", "route1", "route2");
    }

    @Test
    void aPermitFreesOneSlotHoweverOftenItIsReleased() {
        setCapacity(1);
        acquire("route", 5);

        Permit first = held.remove();
        first.release();
        first.release();

        assertThat(granted).hasSize(2);
    }

    @Test
    void aQuietRouteDoesNotWaitBehindABusyOne() {
        acquire("busy", 1_000);
        acquire("quiet", 2);

        setCapacity(4);

        assertThat(granted).containsExactlyInAnyOrder("busy0", "busy1", "quiet0", "quiet1");
    }

    @Test
    void oneWhoGaveUpTakesNoSlot() {
        limiter.lane("gone").acquire(permit -> granted.add("gone")).release();
        acquire("route", 1);

        setCapacity(1);

        assertThat(granted).containsExactly("route0");
    }

    @Test
    void aLaneThatDrainsGetsNothingMoreAndIsDoneWithItsLastRelease() {
        setCapacity(2);
        PermitLane lane = acquire("route", 5);
        AtomicBoolean drained = new AtomicBoolean();

        lane.drain(() -> drained.set(true));
        held.remove().release();
        assertThat(drained).isFalse();
        held.remove().release();

        assertThat(drained).isTrue();
        assertThat(granted).hasSize(2);
    }

    @Test
    void keepsToTheRateEvenAfterALongRest() {
        limiter = limiter(100);
        setCapacity(10_000);
        time.advance(Duration.ofHours(1));

        acquire("route", 1_000);
        time.advance(Duration.ofSeconds(2));

        assertThat(granted).hasSizeBetween(200, 203);
    }

    @Test
    void grantsAheadOnlyAsManyAsTheSmpAnsweredPromptlyDuringTheLastCommit() {
        setCapacity(10);
        acquire("route", 100);

        held.remove().release(PROMPT);
        held.remove().release(PROMPT);
        held.remove().release(SLOW);
        limiter.commitBegan();
        assertThat(granted).hasSize(10 + 3 + 2);

        limiter.commitBegan();
        held.remove().release(SLOW);
        held.remove().release(SLOW);
        assertThat(granted).hasSize(15);
    }

    @Test
    void aLaneIsLongOnlyWhileSlotsComeBriskly() {
        PermitLane lane = acquire("route", 1_000);
        assertThat(lane.isLong()).isFalse();

        setCapacity(500);
        limiter.tick();
        assertThat(lane.isLong()).isTrue();

        limiter.tick();
        assertThat(lane.isLong()).isFalse();
    }

    private InFlightLimiter limiter(int maxRate) {
        return new InFlightLimiter(() -> capacity, new RateLimiter(maxRate, time.thread(), time));
    }

    private void setCapacity(int slots) {
        capacity = slots;
        limiter.grant();
    }

    private PermitLane acquire(String route, int count) {
        PermitLane lane = limiter.lane(route);
        for (int i = 0; i < count; i++) {
            String name = route + i;
            lane.acquire(permit -> {
                granted.add(name);
                held.add(permit);
            });
        }
        return lane;
    }
}
