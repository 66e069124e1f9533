package io.smoibridge.service.smp;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class InFlightLimiterTest {

    private static final long PROMPT = Duration.ofMillis(1).toNanos();
    private static final long SLOW = Duration.ofSeconds(1).toNanos();

    private final LimiterRig rig = new LimiterRig("smp.adaptive-limit: false");
    private final InFlightLimiter limiter = rig.limiter;
    private final List<String> granted = new ArrayList<>();
    private final Queue<Permit> held = new ArrayDeque<>();

    @BeforeEach
    void loseTheSmp() {
        rig.capacity = 0;
    }

    @Test
    void grantsNothingWhileTheSmpIsAwayAndThenNoMoreThanItHolds() {
        acquire("route", 5);
        assertThat(granted).isEmpty();

        setCapacity(2);
        assertThat(granted).containsExactly("route0", "route1");

        answerOne(PROMPT);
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
        limiter.lane("gone").acquire(permit -> granted.add("gone"), true).release();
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
    void noSecondHoldsMoreThanTheRateEvenAfterARestAndThoughCommitsBunchTheWrites() {
        LimiterRig paced = new LimiterRig("smp.max-rate: 50");
        Random random = new Random(1);
        paced.commit = () -> Duration.ofMillis(random.nextInt(100) == 0 ? 400 : 5 + random.nextInt(20));
        paced.run(60);

        assertThat(paced.backlog().run(60)).isGreaterThan(45);

        for (int i = 50; i < paced.sentAt.size(); i++) {
            assertThat(paced.sentAt.get(i) - paced.sentAt.get(i - 50))
                    .isGreaterThan(Duration.ofSeconds(1).toNanos());
        }
    }

    @Test
    void grantsAheadOnlyTwiceAsManyAsTheSmpAnsweredPromptlyDuringTheLastCommit() {
        setCapacity(10);
        acquire("route", 100);

        answerOne(PROMPT);
        answerOne(PROMPT);
        answerOne(SLOW);
        limiter.commitBegan();
        assertThat(granted).hasSize(10 + 3 + 2 * 2);

        limiter.commitBegan();
        answerOne(SLOW);
        answerOne(SLOW);
        assertThat(granted).hasSize(17);
    }

    @Test
    void aLaneIsLongOnlyWhileSlotsComeBriskly() {
        PermitLane lane = acquire("route", 1_000);
        assertThat(lane.isBackedUp()).isFalse();

        setCapacity(256);
        while (granted.size() < 500) {
            answerOne(SLOW);
        }
        limiter.tick();
        assertThat(lane.isBackedUp()).isTrue();

        limiter.tick();
        assertThat(lane.isBackedUp()).isFalse();
    }

    private void answerOne(long nanos) {
        Permit permit = held.remove();
        assertThat(permit.trySend()).isTrue();
        permit.answered("TOP UP", nanos, nanos);
        permit.release();
    }

    private void setCapacity(int slots) {
        rig.capacity = slots;
        limiter.grant();
    }

    private PermitLane acquire(String route, int count) {
        PermitLane lane = limiter.lane(route);
        for (int i = 0; i < count; i++) {
            String name = route + i;
            lane.acquire(
                    permit -> {
                        granted.add(name);
                        held.add(permit);
                    },
                    true);
        }
        return lane;
    }
}
