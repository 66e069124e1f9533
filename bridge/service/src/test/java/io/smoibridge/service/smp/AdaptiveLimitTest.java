package io.smoibridge.service.smp;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AdaptiveLimitTest {

    private final LimiterRig rig = new LimiterRig();
    private final Random random = new Random(1);
    private int rate;

    @ParameterizedTest
    @ValueSource(ints = {1, 5, 20, 200})
    void aNarrowSmpIsKeptBusyAndNothingTimesOut(int perSecond) {
        rig.smp = LimiterRig.narrow(rig.time, () -> perSecond);

        assertThat(rig.backlog().run(75)).isGreaterThan(0.95 * perSecond);
        assertThat(rig.unknown).isZero();
    }

    @Test
    void switchedOffItFillsEverySlotAndANarrowSmpTimesOut() {
        LimiterRig fixed = new LimiterRig("smp.adaptive-limit: false");
        fixed.smp = LimiterRig.narrow(fixed.time, () -> 20);

        fixed.backlog().run(15);

        assertThat(fixed.unknown).isPositive();
    }

    @ParameterizedTest
    @ValueSource(ints = {200, 30})
    void itFollowsAnSmpThatSlowsDownAndRecovers(int slow) {
        rig.smp = LimiterRig.narrow(rig.time, () -> rate);
        rate = 2_000;
        rig.backlog().run(3);

        rate = slow;
        assertThat(rig.run(30)).isGreaterThan(0.95 * slow);
        assertThat(rig.inFlight).isLessThan(2 * slow);
        rate = 2_000;
        rig.run(3);

        assertThat(rig.run(3)).isGreaterThan(0.95 * 2_000);
        assertThat(rig.unknown).isZero();
    }

    @Test
    void instancesThatShareANarrowSmpAllGetSomeAndNothingTimesOut() {
        List<LimiterRig> fleet = new ArrayList<>();
        Supplier<LimiterRig.Answer> shared = LimiterRig.narrow(rig.time, () -> 20);
        for (int i = 0; i < 4; i++) {
            LimiterRig instance = new LimiterRig(rig.time);
            instance.smp = shared;
            fleet.add(instance.backlog());
            rig.run(10);
        }
        rig.run(560);

        assertThat(fleet).allSatisfy(instance -> {
            assertThat(instance.unknown).isZero();
            assertThat(instance.known).isGreaterThan(300);
        });
        assertThat(fleet.stream().mapToInt(instance -> instance.known).sum()).isGreaterThan(19 * 600);
    }

    @Test
    void anSmpThatIsSlowAndUnevenAtAnyLoadGetsEverySlot() {
        rig.smp = () -> answerAfter(50 + random.nextInt(3_000));
        rig.backlog().run(40);

        assertThat(rig.run(30)).isGreaterThan(0.9 * 256 / 1.56);
    }

    @Test
    void soDoesOneThatHasBecomeSlowerForGood() {
        rig.backlog().run(2);
        rig.smp = () -> answerAfter(2_000);
        rig.run(60);

        assertThat(rig.run(20)).isGreaterThan(0.9 * 256 / 2);
    }

    @Test
    void longBatchesBesideQuickCommandsAreNotTakenForAQueue() {
        rig.command = () -> random.nextInt(20) == 0 ? "BATCH" : "TOP UP";
        rig.smp = () -> answerAfter(rig.sending.equals("BATCH") ? 8_000 : 50);
        rig.backlog().run(15);

        assertThat(rig.run(30)).isGreaterThan(0.9 * 256 / (0.05 * 8 + 0.06));
    }

    @Test
    void anSmpThatIsBusyAboveSomeLoadGetsLessAndIsNotCalledSick() {
        rig.smp = () ->
                rig.inFlight > 40 ? new LimiterRig.Answer(LimiterRig.End.BUSY, Duration.ofMillis(1)) : answerAfter(50);
        rig.backlog().run(2);

        assertThat(rig.run(10)).isGreaterThan(0.6 * 40 / 0.06);
        assertThat(rig.sentAt.size()).isLessThan(rig.known * 12 / 10);
        assertThat(rig.breaker.opening()).isZero();
    }

    private static LimiterRig.Answer answerAfter(int millis) {
        return new LimiterRig.Answer(LimiterRig.End.KNOWN, Duration.ofMillis(millis));
    }
}
